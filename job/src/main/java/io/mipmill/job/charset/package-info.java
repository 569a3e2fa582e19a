/** Text files as people save them. */
package io.mipmill.job.charset;
