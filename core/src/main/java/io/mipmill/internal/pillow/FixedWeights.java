package io.mipmill.internal.pillow;

import io.mipmill.internal.memory.BoundedCache;
import java.util.Arrays;

/**
 * The weights of one axis, in fixed point.
 *
 * @param starts the first source sample of each result
 * @param offsets where the weights of each result start, and lastly where they all end
 */
@SuppressWarnings("ArrayRecordComponent")
record FixedWeights(int[] starts, int[] offsets, int[] weights) {
  static final int FRACTION_BITS = 22;
  static final int HALF = 1 << (FRACTION_BITS - 1);
  private static final int ONE = 1 << FRACTION_BITS;

  private static final BoundedCache<Key, FixedWeights> BUILT =
      new BoundedCache<>(16L << 20, made -> 4L * made.weights.length + 8L * made.starts.length);

  private record Key(PillowFilter filter, PillowAxis axis) {}

  static FixedWeights of(PillowFilter filter, PillowAxis axis) {
    return BUILT.get(
        new Key(filter, axis),
        key ->
            filter == PillowFilter.NEAREST || axis.keepsScale()
                ? picking(axis)
                : filtering(filter, axis));
  }

  int count() {
    return starts.length;
  }

  /** Returns the source sample after the last that a result has. */
  int end(int result) {
    return starts[result] + offsets[result + 1] - offsets[result];
  }

  /** Pillow steps from sample to sample, and the sum's rounding errors decide ties. */
  private static FixedWeights picking(PillowAxis axis) {
    int[] starts = new int[axis.count()];
    double step = axis.ratio();
    double position = step * 0.5;
    for (long i = -axis.first(); i < starts.length; i++, position += step) {
      if (i >= 0) {
        starts[(int) i] = Math.min((int) position, axis.sourceCount() - 1);
      }
    }
    int[] offsets = new int[starts.length + 1];
    Arrays.setAll(offsets, i -> i);
    int[] weights = new int[starts.length];
    Arrays.fill(weights, ONE);
    return new FixedWeights(starts, offsets, weights);
  }

  private static FixedWeights filtering(PillowFilter filter, PillowAxis axis) {
    double stretch = Math.max(1, axis.ratio());
    double reach = filter.radius() * stretch;
    double narrowing = 1 / stretch;
    double[] exact = new double[axis.taps(filter)];
    int[] starts = new int[axis.count()];
    int[] offsets = new int[starts.length + 1];
    int[] weights = new int[Math.multiplyExact(starts.length, exact.length)];
    for (int i = 0; i < starts.length; i++) {
      double centre = (axis.first() + i + 0.5) * axis.ratio();
      starts[i] = Math.max(0, (int) (centre - reach + 0.5));
      int taps = Math.min(axis.sourceCount(), (int) (centre + reach + 0.5)) - starts[i];
      double sum = 0;
      for (int tap = 0; tap < taps; tap++) {
        exact[tap] = filter.weight((tap + starts[i] - centre + 0.5) * narrowing);
        sum += exact[tap];
      }
      for (int tap = 0; tap < taps; tap++) {
        double share = sum == 0 ? exact[tap] : exact[tap] / sum;
        weights[offsets[i] + tap] = (int) (share * ONE + Math.copySign(0.5, share));
      }
      offsets[i + 1] = offsets[i] + taps;
    }
    return new FixedWeights(starts, offsets, weights);
  }
}
