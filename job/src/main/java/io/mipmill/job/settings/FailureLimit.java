package io.mipmill.job.settings;

/** Reads the value of {@code --max-failures}. */
public final class FailureLimit {
  private FailureLimit() {}

  /** Reads a count or a percentage. */
  public static Limit parse(String text) {
    return Limit.parse("max-failures", text);
  }
}
