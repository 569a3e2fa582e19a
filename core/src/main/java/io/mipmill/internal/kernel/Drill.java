package io.mipmill.internal.kernel;

import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.Filter;
import io.mipmill.internal.filter.Sampler;
import io.mipmill.internal.filter.WeightTable;

/** A little work for every kernel. */
final class Drill {
  // Not multiples of any vector, so that the loops for what is left over are compiled too.
  private static final int FROM = 150;
  private static final int TO = 50;
  private static final int CHANNELS = 3;
  private static final int SAMPLES = FROM * CHANNELS;

  private final byte[] samples = new byte[SAMPLES + Kernels.SLACK];
  private final float[] weights = new float[Kernels.BATCH * Kernels.BATCH];
  private final float[][] rows = new float[Kernels.BATCH][SAMPLES + Kernels.SLACK];
  private final float[] strip = new float[FROM * Kernels.COLUMN];
  private final float[] filtered = new float[FROM * Kernels.COLUMN];
  private final WeightTable table =
      WeightTable.of(
          new Axis(
              FROM, TO, 0, TO, new Sampler.Stretched(Filter.LANCZOS3, 1), Edge.NORMALIZE, false));

  long nanos(Kernels kernels) {
    long start = System.nanoTime();
    for (int round = 0; round < 4; round++) {
      kernels.decodeSrgb(samples, rows[0], SAMPLES);
      kernels.blend(rows, weights, rows, Kernels.BATCH, 0, SAMPLES);
      kernels.interleave(rows, CHANNELS, 0, FROM, strip);
      kernels.convolve(strip, 0, table, 0, TO, filtered);
      kernels.separate(filtered, CHANNELS, 0, TO, rows);
      kernels.encodeSrgb(rows[0], SAMPLES, samples, 0);
    }
    return System.nanoTime() - start;
  }
}
