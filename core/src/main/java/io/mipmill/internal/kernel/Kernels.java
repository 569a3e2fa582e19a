package io.mipmill.internal.kernel;

import io.mipmill.internal.filter.WeightTable;

/**
 * The inner loops. The vector and the portable set do the same float operations in the same order,
 * so that an output does not depend on which executor made it.
 *
 * <p>The horizontal pass works on a strip: {@link #BATCH} rows interleaved pixel by pixel, each
 * pixel padded to four floats. One column of a strip fills whole vectors, and takes one weight.
 */
public interface Kernels {
  /** The number of rows that travel together. */
  int BATCH = 8;

  /** The floats in one column of a strip. */
  int COLUMN = 4 * BATCH;

  /** Every array needs this many elements past its end, which kernels may read and overwrite. */
  int SLACK = 64;

  /** Returns {@code vector} or {@code portable}. */
  String name();

  /** Turns 8-bit sRGB samples into linear light. */
  void decodeSrgb(byte[] samples, float[] linear, int count);

  /** Turns linear light into 8-bit sRGB samples. Writes nothing past the last of them. */
  void encodeSrgb(float[] linear, int count, byte[] samples, int offset);

  /**
   * Adds a batch of rows to each of so many sums, over a range of samples.
   *
   * @param weights for each sum in turn, one for each row
   */
  void blend(float[][] rows, float[] weights, float[][] sums, int count, int from, int to);

  /** Copies a range of pixels from a batch of rows to the first columns of a strip. */
  void interleave(float[][] rows, int channels, int from, int to, float[] strip);

  /**
   * Filters a strip into the first columns of another, one for each output in a range.
   *
   * @param origin the source pixel in the strip's first column
   * @param from the first of a group; the last group is filtered whole
   */
  void convolve(float[] strip, int origin, WeightTable table, int from, int to, float[] filtered);

  /** Copies the first columns of a strip to a range of pixels in a batch of rows. */
  void separate(float[] strip, int channels, int from, int to, float[][] rows);
}
