package io.mipmill.job.cli;

import io.mipmill.cli.SubmittedMain;

/**
 * The jar's main class, whose name is promised. The command line lives in {@code io.mipmill.cli}.
 */
public final class Main {
  private Main() {}

  /** Runs the command line under spark-submit. */
  public static void main(String[] args) {
    SubmittedMain.main(args);
  }
}
