package io.mipmill.core.result;

import java.util.Locale;

/** Why an image was not resized. Later releases may add reasons. */
public enum Reason {
  /** The file has no bytes. */
  EMPTY,
  /** The file ends before its picture does. */
  TRUNCATED,
  /** The file is damaged, or is no image at all. */
  CORRUPT,
  /** The file is an image of a kind that cannot be read, or written as asked. */
  UNSUPPORTED,
  /** The source or an output is past a limit on pixels, bytes or memory. */
  TOO_LARGE,
  /** Two sources would be written to one place. */
  NAME_COLLISION,
  /** The name would lead out of the output folder. */
  UNSAFE_PATH,
  /** This one file or folder cannot be read. */
  IO,
  /** A fault of mipmill, not of the file. {@link Outcome.Failed#trace} tells where it arose. */
  INTERNAL,
  /** The image is left out, since its shorter side is below the {@code min-side} asked for. */
  TOO_SMALL,
  /**
   * The image is left out, since its sides differ by more than the {@code max-aspect} asked for.
   */
  TOO_NARROW;

  /** Whether nothing is wrong: the caller asked that such images be left out. */
  public boolean isLeftOut() {
    return this == TOO_SMALL || this == TOO_NARROW;
  }

  /** Returns the spelling used in reports, such as {@code too-large}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
