package io.mipmill.cli;

import io.mipmill.job.summary.ExitCode;

/** The entry point under spark-submit. */
public final class SubmittedMain {
  private SubmittedMain() {}

  /** Runs the command line. */
  public static void main(String[] args) {
    int exitCode = new Command(System.out, System.err, new SubmittedSpark()).run(args);
    // YARN's cluster mode counts even System.exit(0) as a failure.
    if (exitCode != ExitCode.DONE) {
      System.exit(exitCode);
    }
  }
}
