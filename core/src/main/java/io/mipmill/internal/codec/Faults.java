package io.mipmill.internal.codec;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import java.nio.BufferUnderflowException;
import java.util.Objects;
import java.util.function.Supplier;

/** The failures that every decoder words alike. */
public final class Faults {
  /** Keeps the length of a row, in any form, far inside an int. */
  private static final int LONGEST_SIDE = 1 << 24;

  private Faults() {}

  public static ImageException corrupt(Format format, String cause) {
    return new ImageException(Reason.CORRUPT, "damaged " + format + ": " + cause);
  }

  /** Blames the file for what a library threw while it read. */
  public static ImageException corrupt(Format format, Exception thrown) {
    String cause = Objects.requireNonNullElse(thrown.getMessage(), "its data cannot be decoded");
    return new ImageException(Reason.CORRUPT, "damaged " + format + ": " + cause, thrown);
  }

  /** Runs a parser that takes its fields from buffers, and blames the file if one is too short. */
  public static <T> T parsing(Format format, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new ImageException(
          Reason.CORRUPT, "damaged " + format + ": a part of its header is too short", e);
    }
  }

  public static ImageException truncated(Format format, Input input) {
    return new ImageException(
        Reason.TRUNCATED,
        "the " + format + " file ends at byte " + input.length() + ", before its picture does");
  }

  public static ImageException unsupported(Format format, String feature) {
    return new ImageException(Reason.UNSUPPORTED, format + " with " + feature + " is not read");
  }

  /** Refuses a whole format. */
  public static ImageException refused(String format) {
    return new ImageException(
        Reason.UNSUPPORTED, format + " files are not read; convert to TIFF, PNG or JPEG first");
  }

  /** Refuses an extent that no picture has, before any arithmetic is done with it. */
  public static void checkExtent(Format format, long width, long height) {
    if (width < 1 || height < 1) {
      throw corrupt(format, "it claims " + width + "x" + height + " pixels");
    }
    if (width > LONGEST_SIDE || height > LONGEST_SIDE) {
      throw new ImageException(
          Reason.TOO_LARGE, width + "x" + height + " has a side above " + LONGEST_SIDE + " pixels");
    }
  }
}
