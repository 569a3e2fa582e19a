/** Lets reads and writes overlap with computing. */
package io.mipmill.job.concurrent;
