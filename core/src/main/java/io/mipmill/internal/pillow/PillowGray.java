package io.mipmill.internal.pillow;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.function.Consumer;

/** Pillow's {@code convert("L")}, or {@code "LA"}: the luma of the stored values. */
public final class PillowGray {
  private PillowGray() {}

  public static int luma(int red, int green, int blue) {
    return (19595 * red + 38470 * green + 7471 * blue + 32768) >> 16;
  }

  /** Returns the shape of the rows that {@link #open} hands on. */
  public static Shape of(Shape color) {
    return new Shape(color.width(), color.height(), Layout.of(false, color.layout().hasAlpha()), 8);
  }

  /** Returns the sink for rows of colour. Of a 16-bit sample the high byte is taken. */
  public static Consumer<byte[]> open(Shape color, Scratch scratch, Consumer<byte[]> next) {
    int end = of(color).rowBytes();
    byte[] gray = scratch.bytes(end + Kernels.SLACK);
    int sample = color.depth() / 8;
    int step = color.pixelBytes();
    boolean hasAlpha = color.layout().hasAlpha();
    return row -> {
      for (int in = 0, out = 0; out < end; in += step) {
        gray[out++] =
            (byte) luma(row[in] & 0xff, row[in + sample] & 0xff, row[in + 2 * sample] & 0xff);
        if (hasAlpha) {
          gray[out++] = row[in + 3 * sample];
        }
      }
      next.accept(gray);
    };
  }
}
