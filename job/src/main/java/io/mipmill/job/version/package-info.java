/** The version that outputs record and the command line prints. */
package io.mipmill.job.version;
