package io.mipmill.internal.quick;

import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.Shape;

/** Five bits of red, six of green and five of blue in one word. */
record Rgb565() implements Packing {
  private static final Shape PIXEL = new Shape(1, 1, Layout.RGB, 8);

  private static final long HALVABLE = 0xf7de_f7de_f7de_f7deL;

  /** Whether a 0xAARRGGBB colour is one of the 65,536. */
  static boolean holds(int argb) {
    return color(word(argb)) == argb;
  }

  @Override
  public Shape stored() {
    return PIXEL;
  }

  @Override
  public int bytes() {
    return 2;
  }

  @Override
  public void average(byte[] first, byte[] second, byte[] mean, int width, int step) {
    Words.average(first, second, mean, width * step, HALVABLE);
  }

  @Override
  public void colors(byte[] slots, int[] colors, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      colors[lane] = color(Words.getInt(slots, lane * Integer.BYTES));
    }
  }

  @Override
  public byte[] pack(byte[] row, byte[] spare, int width) {
    for (int x = 0; x < width; x++) {
      Words.set(spare, 2 * x, word(Integer.reverseBytes(Words.getInt(row, 3 * x)) >> 8));
    }
    return spare;
  }

  @Override
  public byte[] unpack(byte[] row, byte[] spare, int width) {
    for (int x = 0; x < width; x++) {
      Pixels.set(spare, Layout.RGB, x, color(Words.getInt(row, 2 * x)));
    }
    return spare;
  }

  private static int word(int rgb) {
    return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
  }

  private static int color(int word) {
    return 0xff000000 | level(word >> 11, 31) << 16 | level(word >> 5, 63) << 8 | level(word, 31);
  }

  private static int level(int bits, int most) {
    return ((bits & most) * 255 + most / 2) / most;
  }
}
