package io.mipmill.internal.pillow;

import java.util.Arrays;

/** The kernel without the Vector API: two channels share each multiplication of longs. */
final class PortableLineKernel implements LineKernel {
  private static final long HALVES = (long) FixedWeights.HALF << 32 | FixedWeights.HALF;
  private static final long LOW_BYTES = 0xff_0000_00ffL;

  private final long[] firstAndThird = new long[BLOCK];
  private final long[] secondAndFourth = new long[BLOCK];

  @Override
  public void filter(
      FixedWeights table, int from, int to, int[] lines, int ring, int length, int[] results) {
    for (int result = from; result < to; result++) {
      for (int block = 0; block < length; block += BLOCK) {
        sum(table, result, lines, ring, length, block);
        int out = (result - from) * length + block;
        for (int i = 0; i < BLOCK; i++) {
          results[out + i] = levels(firstAndThird[i]) | levels(secondAndFourth[i]) << 8;
        }
      }
    }
  }

  private void sum(FixedWeights table, int result, int[] lines, int ring, int length, int block) {
    Arrays.fill(firstAndThird, HALVES);
    Arrays.fill(secondAndFourth, HALVES);
    int line = table.starts()[result] % ring;
    for (int tap = table.offsets()[result]; tap < table.offsets()[result + 1]; tap++) {
      long weight = table.weights()[tap];
      int at = line * length + block;
      for (int i = 0; i < BLOCK; i++) {
        long pixel = Integer.toUnsignedLong(lines[at + i]);
        long spread = (pixel & 0xffff) | pixel << 16;
        firstAndThird[i] += (spread & LOW_BYTES) * weight;
        secondAndFourth[i] += (spread >>> 8 & LOW_BYTES) * weight;
      }
      line = line + 1 == ring ? 0 : line + 1;
    }
  }

  /** A negative low half has borrowed from the high one. */
  private static int levels(long sums) {
    int low = (int) sums;
    return level(low) | level((int) ((sums - low) >> 32)) << 16;
  }

  private static int level(int sum) {
    return Math.max(0, Math.min(255, sum >> FixedWeights.FRACTION_BITS));
  }
}
