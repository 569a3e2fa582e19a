package io.mipmill.internal.pillow;

import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Shape;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Moves stored rows to and from ints, which hold a pixel's channels from the lowest byte up. */
final class PackedRows {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  /** Takes rows of packed pixels, each lent for the call. */
  interface Sink {
    void accept(int[] row);
  }

  private PackedRows() {}

  /** Reads up to three bytes past the row, into channels that nothing looks at. */
  static void pack(byte[] row, Shape shape, int from, int to, int[] pixels) {
    int step = shape.pixelBytes();
    if (shape.depth() == 16) {
      for (int x = from; x < to; x++) {
        int pixel = 0;
        for (int at = step - 2; at >= 0; at -= 2) {
          pixel = pixel << 8 | (row[x * step + at] & 0xff);
        }
        pixels[x] = pixel;
      }
    } else if (step == 3) {
      packRgb(row, from, to, pixels);
    } else {
      for (int x = from; x < to; x++) {
        pixels[x] = (int) INT.get(row, x * step);
      }
    }
  }

  /** With a constant step the compiler drops the bounds checks. */
  private static void packRgb(byte[] row, int from, int to, int[] pixels) {
    for (int x = from; x < to; x++) {
      pixels[x] = (int) INT.get(row, x * 3);
    }
  }

  /** Writes up to three bytes past the row. */
  static void unpack(int[] pixels, int count, Layout layout, byte[] row) {
    int step = layout.channels();
    for (int x = 0; x < count; x++) {
      INT.set(row, x * step, pixels[x]);
    }
  }

  /** Multiplies colour by alpha, and rounds to 8 bits. */
  static void premultiply(int[] pixels, int from, int to, Layout layout) {
    int shift = 8 * layout.colors();
    int colors = (1 << shift) - 1;
    for (int x = from; x < to; x++) {
      int pixel = pixels[x];
      int alpha = pixel >>> shift & 0xff;
      int scaled = times(pixel & 0xff00ff, alpha) | times(pixel >> 8 & 0xff, alpha) << 8;
      pixels[x] = (scaled & colors) | alpha << shift;
    }
  }

  /** Returns round(level * alpha / 255) for the levels in the first and the third byte. */
  private static int times(int levels, int alpha) {
    int products = levels * alpha + 0x800080;
    return (products + (products >>> 8 & 0xff00ff)) >>> 8 & 0xff00ff;
  }

  /** Divides colour by alpha, rounding down. An invisible pixel keeps what the filter left. */
  static void unpremultiply(byte[] row, int count, Layout layout) {
    int colors = layout.colors();
    for (int at = 0; at < count * (colors + 1); at += colors + 1) {
      int alpha = row[at + colors] & 0xff;
      if (alpha != 0 && alpha != 255) {
        for (int c = at; c < at + colors; c++) {
          row[c] = (byte) Math.min(255, 255 * (row[c] & 0xff) / alpha);
        }
      }
    }
  }
}
