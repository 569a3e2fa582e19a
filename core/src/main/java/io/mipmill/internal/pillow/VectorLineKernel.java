package io.mipmill.internal.pillow;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The kernel on the Vector API: a lane is a pixel, and each channel has a vector of sums. */
final class VectorLineKernel implements LineKernel {
  private static final VectorSpecies<Integer> INTS =
      VectorShape.forBitSize(Math.min(512, IntVector.SPECIES_PREFERRED.vectorBitSize()))
          .withLanes(int.class);

  @Override
  public void filter(
      FixedWeights table, int from, int to, int[] lines, int ring, int length, int[] results) {
    int[] offsets = table.offsets();
    int[] weights = table.weights();
    int ringLength = ring * length;
    for (int result = from; result < to; result++) {
      int start = table.starts()[result] % ring * length;
      int end = offsets[result + 1];
      for (int lane = 0; lane < length; lane += INTS.length()) {
        IntVector first = all(FixedWeights.HALF);
        IntVector second = first;
        IntVector third = first;
        IntVector fourth = first;
        int at = start + lane;
        for (int tap = offsets[result]; tap < end; tap++) {
          IntVector pixels = exact(IntVector.fromArray(INTS, lines, at));
          IntVector weight = all(weights[tap]);
          first = exact(pixels.and(0xff).mul(weight).add(first));
          second = exact(pixels.lanewise(LSHR, 8).and(0xff).mul(weight).add(second));
          third = exact(pixels.lanewise(LSHR, 16).and(0xff).mul(weight).add(third));
          fourth = exact(pixels.lanewise(LSHR, 24).mul(weight).add(fourth));
          at += length;
          if (at >= ringLength) {
            at -= ringLength;
          }
        }
        levels(first)
            .or(levels(second).lanewise(LSHL, 8))
            .or(levels(third).lanewise(LSHL, 16))
            .or(levels(fourth).lanewise(LSHL, 24))
            .intoArray(results, (result - from) * length + lane);
      }
    }
  }

  private static IntVector levels(IntVector sums) {
    return sums.lanewise(ASHR, FixedWeights.FRACTION_BITS).max(0).min(255);
  }

  private static IntVector all(int value) {
    return exact(IntVector.broadcast(INTS, value));
  }

  /** The cast tells the compiler the exact class, whatever other species the JVM has seen. */
  private static IntVector exact(IntVector vector) {
    return (IntVector) INTS.vectorType().cast(vector);
  }
}
