package io.mipmill.internal.quick;

import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.Shape;

/** Grey or RGB pixels, with or without alpha, scaled just as they are stored. */
record DirectPacking(Shape stored) implements Packing {
  private static final long HALVABLE_8 = 0xfefe_fefe_fefe_fefeL;
  private static final long HALVABLE_16 = 0xfffe_fffe_fffe_fffeL;
  private static final long EVEN_BYTES = 0x00ff_00ff_00ff_00ffL;
  private static final Shape DEEP_SLOT = new Shape(1, 1, Layout.RGBA, 16);

  @Override
  public int bytes() {
    return stored.pixelBytes();
  }

  @Override
  public void average(byte[] first, byte[] second, byte[] mean, int width, int step) {
    int end = width * step;
    if (stored.depth() == 8) {
      Words.average(first, second, mean, end, HALVABLE_8);
    } else {
      for (int at = 0; at < end; at += Long.BYTES) {
        long a = swapped(Words.get(first, at));
        long b = swapped(Words.get(second, at));
        Words.set(mean, at, swapped(Words.mean(a, b, HALVABLE_16)));
      }
    }
    if (stored.layout().hasAlpha()) {
      weighByAlpha(first, second, mean, end, step);
    }
  }

  @Override
  public void colors(byte[] slots, int[] colors, int lanes) {
    if (bytes() > Integer.BYTES) {
      for (int lane = 0; lane < lanes; lane++) {
        colors[lane] = Pixels.argb(slots, DEEP_SLOT, lane / 2);
      }
      return;
    }
    int green = stored.layout().hasColor() ? 8 : 0;
    int blue = 2 * green;
    int alpha = stored.layout().colors() * stored.depth();
    for (int lane = 0; lane < lanes; lane++) {
      int slot = Words.getInt(slots, lane * Integer.BYTES);
      colors[lane] =
          slot >> alpha << 24
              | (slot & 0xff) << 16
              | (slot >> green & 0xff) << 8
              | (slot >> blue & 0xff);
    }
  }

  @Override
  public byte[] pack(byte[] row, byte[] spare, int width) {
    return row;
  }

  @Override
  public byte[] unpack(byte[] row, byte[] spare, int width) {
    return row;
  }

  /** A word has its lowest byte first, and a sample its highest. */
  private static long swapped(long samples) {
    return (samples & EVEN_BYTES) << 8 | (samples >>> 8 & EVEN_BYTES);
  }

  /** Redoes the pixels whose alphas differ, so that a transparent one lends no colour. */
  private void weighByAlpha(byte[] first, byte[] second, byte[] mean, int end, int step) {
    long alphas = 0;
    for (int pixel = 0; pixel < Long.BYTES; pixel += step) {
      alphas |= ((1L << stored.depth()) - 1) << (8 * (pixel + bytes()) - stored.depth());
    }
    for (int word = 0; word < end; word += Long.BYTES) {
      if (((Words.get(first, word) ^ Words.get(second, word)) & alphas) != 0) {
        for (int pixel = word; pixel < word + Long.BYTES; pixel += step) {
          weigh(first, second, mean, pixel);
        }
      }
    }
  }

  private void weigh(byte[] first, byte[] second, byte[] mean, int pixel) {
    int sample = stored.depth() / 8;
    int alpha = pixel + bytes() - sample;
    long a = read(first, alpha);
    long b = read(second, alpha);
    for (int at = pixel; a != b && at < alpha; at += sample) {
      write(mean, at, (int) ((read(first, at) * a + read(second, at) * b) / (a + b)));
    }
  }

  private int read(byte[] row, int at) {
    return stored.depth() == 8 ? row[at] & 0xff : (row[at] & 0xff) << 8 | (row[at + 1] & 0xff);
  }

  private void write(byte[] row, int at, int level) {
    if (stored.depth() == 8) {
      row[at] = (byte) level;
    } else {
      row[at] = (byte) (level >> 8);
      row[at + 1] = (byte) level;
    }
  }
}
