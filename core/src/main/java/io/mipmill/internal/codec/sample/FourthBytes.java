package io.mipmill.internal.codec.sample;

import io.mipmill.internal.codec.InputSlice;

/**
 * Tells whether the spare byte of 32-bit pixels is alpha. Writers that mean nothing by it fill it
 * with 0 or with 255 throughout.
 */
public final class FourthBytes {
  private final byte[] pixels = new byte[4096];
  private boolean anyVisible;
  private boolean anyClear;

  /** Reads so many pixels, or fewer once the answer is known; returns false if the data ends. */
  public boolean read(InputSlice data, long count) {
    for (long left = 4 * count; left > 0 && !areAlpha(); left -= pixels.length) {
      int wanted = (int) Math.min(left, pixels.length);
      if (!data.readFully(pixels, wanted)) {
        return false;
      }
      for (int at = 3; at < wanted; at += 4) {
        anyVisible |= pixels[at] != 0;
        anyClear |= pixels[at] != (byte) 0xff;
      }
    }
    return true;
  }

  public boolean areAlpha() {
    return anyVisible && anyClear;
  }
}
