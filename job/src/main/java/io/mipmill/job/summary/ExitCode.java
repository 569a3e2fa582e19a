package io.mipmill.job.summary;

/** What the command exits with, and {@code status.json} says. */
public final class ExitCode {
  public static final int DONE = 0;
  public static final int JOB_FAILED = 1;
  public static final int WRONG_USAGE = 2;
  public static final int IMAGES_FAILED = 3;

  /** What the JVM exits with on SIGTERM. */
  public static final int STOPPED = 143;

  private ExitCode() {}
}
