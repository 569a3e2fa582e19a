package io.mipmill.internal.facts;

import io.mipmill.internal.pixel.Picture;

/** The variance of the four-neighbour Laplacian, in squared 8-bit levels. */
final class Sharpness {
  private Sharpness() {}

  /** Returns it to two decimals. */
  static double of(Picture gray) {
    int width = gray.shape().width();
    int height = gray.shape().height();
    byte[] levels = gray.samples();
    long sum = 0;
    long squares = 0;
    for (int y = 1; y < height - 1; y++) {
      for (int at = y * width + 1; at < (y + 1) * width - 1; at++) {
        int beside = (levels[at - 1] & 0xff) + (levels[at + 1] & 0xff);
        int aboveAndBelow = (levels[at - width] & 0xff) + (levels[at + width] & 0xff);
        int laplacian = beside + aboveAndBelow - 4 * (levels[at] & 0xff);
        sum += laplacian;
        squares += (long) laplacian * laplacian;
      }
    }
    double count = (width - 2.0) * (height - 2.0);
    return Math.round(100 * (squares - sum * (sum / count)) / count) / 100.0;
  }
}
