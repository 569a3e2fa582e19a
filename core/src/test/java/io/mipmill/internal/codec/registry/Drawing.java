package io.mipmill.internal.codec.registry;

import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.util.function.IntBinaryOperator;

/** The pictures in the sample files, as formulas. */
enum Drawing {
  RGB(Layout.RGB),
  RGBA(Layout.RGBA),
  GRAY(Layout.GRAY),
  GRAY_ALPHA(Layout.GRAY_ALPHA),
  PALETTE(Layout.RGB),
  BILEVEL(Layout.GRAY);

  static final int WIDTH = 37;
  static final int HEIGHT = 21;
  private static final int[] INKS = {0xc81e1e, 0x1ea03c, 0x1428dc, 0xfaf05a, 0x5a5a5a};

  final Layout layout;

  Drawing(Layout layout) {
    this.layout = layout;
  }

  int argb(int x, int y) {
    int alpha = layout.hasAlpha() ? 255 - 6 * x : 255;
    int rgb =
        switch (this) {
          case RGB, RGBA -> 7 * x << 16 | 12 * y << 8 | 255 - 3 * x - 5 * y;
          case GRAY, GRAY_ALPHA -> (4 * x + 5 * y) * 0x010101;
          case PALETTE -> INKS[(x / 5 + y / 4) % 5];
          case BILEVEL -> (x / 3 + y / 2) % 2 * 0xffffff;
        };
    return alpha << 24 | rgb;
  }

  Picture picture(int depth) {
    Shape shape = new Shape(WIDTH, HEIGHT, layout, depth);
    ByteBuffer samples = ByteBuffer.allocate((int) shape.bytes());
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
      int rgba = Integer.rotateLeft(argb(i % WIDTH, i / WIDTH), 8);
      for (int channel = 0; channel < layout.channels(); channel++) {
        byte sample = (byte) (channel < layout.colors() ? rgba >> 24 - 8 * channel : rgba);
        samples.put(sample);
        if (depth == 16) {
          samples.put(sample);
        }
      }
    }
    return new Picture(shape, samples.array());
  }

  /** Returns the largest difference of any sample, in 8-bit levels. */
  int distanceTo(IntBinaryOperator argbAt) {
    int largest = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
      int expected = argb(i % WIDTH, i / WIDTH);
      int actual = argbAt.applyAsInt(i % WIDTH, i / WIDTH);
      for (int shift = 0; shift < 32; shift += 8) {
        largest = Math.max(largest, Math.abs((expected >> shift & 255) - (actual >> shift & 255)));
      }
    }
    return largest;
  }
}
