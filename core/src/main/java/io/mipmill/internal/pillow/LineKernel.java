package io.mipmill.internal.pillow;

import io.mipmill.internal.kernel.Kernels;

/**
 * The inner loop of both passes. A pixel is an int of four 8-bit channels, and a line is a row, or
 * one column of a batch of rows.
 */
interface LineKernel {
  /** The length of a line is a multiple of this. */
  int BLOCK = 16;

  /**
   * Makes a range of results, each a line that is the weighted sum of source lines.
   *
   * @param lines a ring that holds source line n at n modulo {@code ring}
   * @param length the pixels of a line
   * @param results takes the lines from its start
   */
  void filter(
      FixedWeights table, int from, int to, int[] lines, int ring, int length, int[] results);

  /** Returns a vector kernel once the float kernels have become that. All give the same bytes. */
  static LineKernel beside(Kernels kernels) {
    return kernels.name().equals("vector") ? IsolatedLineKernel.VECTOR : new PortableLineKernel();
  }
}
