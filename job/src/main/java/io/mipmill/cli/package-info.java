/** The command line: options and config files in, progress, a summary and an exit code out. */
package io.mipmill.cli;
