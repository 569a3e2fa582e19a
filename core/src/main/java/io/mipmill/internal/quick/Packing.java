package io.mipmill.internal.quick;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;

/** How pixels lie in a row while they are scaled, and how two of them are averaged. */
sealed interface Packing permits DirectPacking, Rgb565, PalettePacking {
  /** Returns the shape of one pixel as it is stored before and after scaling. */
  Shape stored();

  /** Returns the bytes of a packed pixel. */
  int bytes();

  /**
   * Averages two rows into a third, pixel by pixel. The result rounds down, is the same in either
   * order, and is the pixel itself for two equal ones.
   *
   * @param step the bytes from one pixel to the next
   */
  void average(byte[] first, byte[] second, byte[] mean, int width, int step);

  /** Averages rows without padding. */
  default void average(byte[] first, byte[] second, byte[] mean, int width) {
    average(first, second, mean, width, bytes());
  }

  /**
   * Gives each lane of a row of {@link Slots} its pixel's 0xAARRGGBB. Where the layout has no
   * alpha, that byte means nothing.
   */
  void colors(byte[] slots, int[] colors, int lanes);

  /** Returns a stored row in packed form: itself if it is that already, or else {@code spare}. */
  byte[] pack(byte[] row, byte[] spare, int width);

  /** Undoes {@link #pack}, in the same manner. */
  byte[] unpack(byte[] row, byte[] spare, int width);

  /** Lends a packed row. */
  default byte[] row(Scratch scratch, int width) {
    return scratch.bytes(width * bytes() + Kernels.SLACK);
  }

  /** Lends a stored row. */
  default byte[] storedRow(Scratch scratch, int width) {
    return scratch.bytes(width * stored().pixelBytes() + Kernels.SLACK);
  }
}
