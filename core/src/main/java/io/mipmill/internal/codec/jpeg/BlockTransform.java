package io.mipmill.internal.codec.jpeg;

import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE;

import io.mipmill.internal.kernel.BlockKernels;
import java.util.Arrays;

/**
 * The inverse transform of one component at one scale. With fewer than 8 samples a side, it drops
 * the higher coefficients and samples the rest evenly.
 */
final class BlockTransform {
  /** Takes samples to 0..255, and a flat block that lies between two levels up, as libjpeg does. */
  private static final float LEVEL_SHIFT = 128 + 1 / 512f;

  private final BlockKernels kernels;
  private final int columns;
  private final int rows;
  private final int[] moves = new int[2 * 64];
  private final float[] scales = new float[64];

  /** For each extent of a tile, how many of the terms lie within it. */
  private final int[] terms = new int[65];

  private final float[] input;
  private final float[] halfway;

  /** The terms of the input that may be other than zero. */
  private int written;

  BlockTransform(BlockKernels kernels, int[] steps, int columns, int rows) {
    this.kernels = kernels;
    this.columns = columns;
    this.rows = rows;
    input = new float[columns * rows * TILE];
    halfway = new float[input.length];
    double[] across = factors(columns);
    double[] down = factors(rows);
    int count = 0;
    for (int place = 0; place < 64; place++) {
      int u = BlockGrid.natural(place) % 8;
      int v = BlockGrid.natural(place) / 8;
      if (u < columns && v < rows) {
        moves[2 * count] = place * TILE;
        moves[2 * count + 1] = (slot(v, rows) * columns + slot(u, columns)) * TILE;
        scales[count++] = (float) (steps[place] * across[u] * down[v]);
      }
      terms[place + 1] = count;
    }
  }

  private static double[] factors(int count) {
    double[] factors = new double[count];
    Arrays.setAll(
        factors, u -> u == 0 ? Math.sqrt(0.125) : StrictMath.cos(u * Math.PI / (2 * count)) / 2);
    return factors;
  }

  /** Writes the samples of one tile, row by row. */
  void apply(CoefficientBand band, int index, float[] out, int outAt) {
    int count = terms[band.extents[index]];
    int at = index * BlockGrid.TILE_LENGTH;
    kernels.dequantize(band.values, at, moves, scales, Math.max(count, written), input);
    written = count;
    for (int lane = 0; lane < TILE; lane++) {
      input[lane] += LEVEL_SHIFT;
    }
    pass(rows, input, columns, halfway, 0);
    pass(columns, halfway, rows, out, outAt);
  }

  private void pass(int length, float[] in, int count, float[] out, int outAt) {
    if (length == 2) {
      kernels.transform2(in, count, out, outAt);
      return;
    }
    kernels.transform4(in, count, out, outAt, length);
    if (length == 8) {
      kernels.addOddTerms(in, count, out, outAt);
    }
  }

  /** Returns where a pass of this length wants a term. */
  private static int slot(int term, int length) {
    return length == 8 ? term / 2 + term % 2 * 4 : term;
  }
}
