package io.mipmill.internal.facts;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A tiny upright picture of 0xAARRGGBB colours. */
@SuppressWarnings("ArrayRecordComponent")
record Swatches(int width, int height, int[] argb) {
  static final int ALPHA = 24;
  static final int RED = 16;
  static final int GREEN = 8;
  static final int BLUE = 0;

  /** The side of a picture that has a {@link #spectrum}. */
  static final int SIDE = 32;

  private static final double[][] COSINES = new double[8][SIDE];

  static {
    for (int u = 0; u < COSINES.length; u++) {
      for (int x = 0; x < SIDE; x++) {
        COSINES[u][x] = StrictMath.cos(Math.PI * u * (x + 0.5) / SIDE);
      }
    }
  }

  /** Returns one channel of a colour, from 0 to 255. */
  static int level(int color, int channel) {
    return color >>> channel & 0xff;
  }

  /** Returns the mean of a measure of the colours. */
  double mean(IntToDoubleFunction measure) {
    double sum = 0;
    for (int color : argb) {
      sum += measure.applyAsDouble(color);
    }
    return sum / argb.length;
  }

  /** Returns the lowest terms of a measure's DCT-II, by row and column; the first is its mean. */
  double[][] spectrum(IntToDoubleFunction measure, int columns, int rows) {
    double[] values = new double[argb.length];
    Arrays.setAll(values, i -> measure.applyAsDouble(argb[i]));
    return spectrum(values, columns, rows);
  }

  /** The same for a square of {@link #SIDE} values a side. */
  static double[][] spectrum(double[] values, int columns, int rows) {
    double[][] terms = new double[rows][columns];
    for (int y = 0; y < SIDE; y++) {
      for (int u = 0; u < columns; u++) {
        double sum = 0;
        for (int x = 0; x < SIDE; x++) {
          sum += values[y * SIDE + x] * COSINES[u][x];
        }
        for (int v = 0; v < rows; v++) {
          terms[v][u] += sum * COSINES[v][y] / values.length;
        }
      }
    }
    return terms;
  }
}
