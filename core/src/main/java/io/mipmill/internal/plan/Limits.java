package io.mipmill.internal.plan;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Shape;
import java.io.Serializable;
import java.util.Locale;

/** The most that one source or output may have. */
public record Limits(long pixels, long bytes) implements Serializable {
  /** Rows are indexed by ints, at up to 16 floats a pixel. */
  private static final int LONGEST_SIDE = 1 << 26;

  /** An output picture is one array. */
  private static final long LARGEST_PICTURE = Integer.MAX_VALUE - 1024L;

  void checkPixels(String what, long width, long height) {
    if (width > LONGEST_SIDE || height > LONGEST_SIDE) {
      throw tooLarge("%s is %dx%d; no side may pass %,d pixels", what, width, height, LONGEST_SIDE);
    }
    if (width * height > pixels) {
      throw tooLarge(
          "%s is %dx%d, more than the %,d pixels of --max-pixels", what, width, height, pixels);
    }
  }

  public void checkBytes(String what, long length) {
    if (length > bytes) {
      throw tooLarge("%s has %,d bytes, more than the %,d of --max-bytes", what, length, bytes);
    }
  }

  static void checkFitsArray(String what, Shape shape) {
    checkFitsArray(what, shape.bytes());
  }

  public static void checkFitsArray(String what, long length) {
    if (length > LARGEST_PICTURE) {
      throw tooLarge("%s would take %,d bytes in memory; the most is 2 GiB", what, length);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  private static ImageException tooLarge(String format, Object... arguments) {
    return new ImageException(Reason.TOO_LARGE, String.format(Locale.ROOT, format, arguments));
  }
}
