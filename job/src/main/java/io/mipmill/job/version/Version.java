package io.mipmill.job.version;

/** The version of this code. */
public final class Version {
  private Version() {}

  /**
   * Returns the version, such as {@code 1.1.0}. It is not read from the jar's manifest, which plain
   * classes lack and an application's own fat jar replaces.
   */
  public static String current() {
    return "1.1.0";
  }
}
