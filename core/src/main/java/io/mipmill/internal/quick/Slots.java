package io.mipmill.internal.quick;

import static io.mipmill.internal.quick.Words.RGB;

/**
 * Rows in which each pixel is padded to one int, or two if it is that deep. A loop over such lanes
 * and over as many distances becomes vectors, whatever the packing.
 */
record Slots(int pixelBytes) {
  /** Returns the ints that a pixel takes. */
  int lanes() {
    return pixelBytes > Integer.BYTES ? 2 : 1;
  }

  int bytes() {
    return lanes() * Integer.BYTES;
  }

  /** Puts the pixels of a packed row into slots. */
  void fill(byte[] row, int width, byte[] slots) {
    int end = width * pixelBytes;
    if (pixelBytes == RGB) {
      for (int at = 0, slot = 0; at < end; at += RGB, slot += Integer.BYTES) {
        Words.setInt(slots, slot, Words.getInt(row, at));
      }
    } else {
      for (int at = 0, slot = 0, step = bytes(); at < end; at += pixelBytes, slot += step) {
        Words.set(slots, slot, Words.get(row, at));
      }
    }
  }

  /** Packs {@code even[0], odd[1], even[1], odd[2]} and so on: so many pairs. */
  void weave(byte[] even, byte[] odd, int pairs, byte[] row) {
    int step = bytes();
    int end = pairs * step;
    if (pixelBytes == RGB) {
      for (int slot = 0, at = 0; slot < end; slot += Integer.BYTES, at += 2 * RGB) {
        Words.setInt(row, at, Words.getInt(even, slot));
        Words.setInt(row, at + RGB, Words.getInt(odd, slot + Integer.BYTES));
      }
    } else {
      for (int slot = 0, at = 0; slot < end; slot += step, at += 2 * pixelBytes) {
        Words.set(row, at, Words.get(even, slot));
        Words.set(row, at + pixelBytes, Words.get(odd, slot + step));
      }
    }
  }
}
