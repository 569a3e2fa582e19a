package io.mipmill.internal.kernel;

/**
 * The inner loops that take JPEG blocks to linear light. As with {@link Kernels}, the vector and
 * the portable set give the same floats.
 *
 * <p>They work on a tile: {@link #TILE} blocks side by side, stored as one cell for each
 * coefficient or sample, with one lane of the cell for each block. So no value changes lanes.
 */
public interface BlockKernels {
  /** The blocks in a tile, and so the values in a cell. */
  int TILE = 32;

  /** The weighted sums that {@link #weigh} makes. */
  int SUMS = 4;

  /**
   * Sums the squares of the coefficients in cells 1 up to {@code cells}, under four weightings.
   *
   * @param weights for each cell in turn, one for each sum
   * @param sums each takes one cell at {@code sumsAt}
   */
  void weigh(short[] tile, int at, int cells, float[] weights, float[][] sums, int sumsAt);

  /**
   * Copies scaled coefficients to the cells of a transform's input.
   *
   * @param moves for each of so many terms, its place in the tile and its place in the input
   */
  void dequantize(short[] tile, int at, int[] moves, float[] scales, int terms, float[] input);

  /**
   * One pass of the inverse transform. Takes 2 rows of so many cells, and writes each column's
   * samples as a row; two passes therefore leave a block upright.
   */
  void transform2(float[] in, int columns, float[] out, int outAt);

  /** The same for 4 rows, into the start of rows of {@code length} cells. */
  void transform4(float[] in, int columns, float[] out, int outAt, int length);

  /**
   * Completes a pass over 8 rows, whose even ones come first and have been through {@link
   * #transform4}. As one kernel it would be more than the compiler keeps in registers.
   */
  void addOddTerms(float[] in, int columns, float[] out, int outAt);

  /**
   * Clamps samples to 0..255 and rounds them, in place.
   *
   * @param rounding for each lane, one of the constants of {@link TileSamples}
   */
  void round(float[] samples, int cells, float[] rounding);

  /**
   * Mixes three parts of each cell with one part of the cell {@code offset} floats away. The
   * results lie {@code step} floats apart.
   */
  void interpolate(float[] in, int at, int offset, int cells, float[] out, int outAt, int step);

  /**
   * Turns one tile of luma, and the chroma of the same pixels, into levels that await {@link
   * #light}.
   */
  void mixColor(TileSamples samples, float[][] rows, int firstRow, int at);

  /** The same without chroma. */
  void mixGray(TileSamples samples, float[][] rows, int firstRow, int at);

  /** Turns those levels into linear light, in place. */
  void light(TileSamples samples, int channels, float[][] rows, int firstRow, int at);
}
