package io.mipmill.internal.kernel;

import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.Filter;
import io.mipmill.internal.filter.Sampler;
import io.mipmill.internal.filter.WeightTable;
import java.util.List;
import java.util.function.Consumer;

/** A little work for each kernel, which gets it compiled. */
final class KernelExercises {
  // Not multiples of any vector, so that the loops for what is left over are compiled too.
  private static final int FROM = 43;
  private static final int TO = 14;
  private static final int CHANNELS = 3;
  private static final int SAMPLES = FROM * CHANNELS;

  private KernelExercises() {}

  static List<Consumer<Kernels>> resampling() {
    byte[] samples = new byte[SAMPLES + Kernels.SLACK];
    float[] weights = new float[Kernels.BATCH * Kernels.BATCH];
    float[][] rows = new float[Kernels.BATCH][SAMPLES + Kernels.SLACK];
    float[] strip = new float[FROM * Kernels.COLUMN];
    float[] filtered = new float[FROM * Kernels.COLUMN];
    Sampler lanczos = new Sampler.Stretched(Filter.LANCZOS3, 1);
    WeightTable table = WeightTable.of(new Axis(FROM, TO, 0, TO, lanczos, Edge.NORMALIZE, false));
    return List.of(
        kernels -> kernels.decodeSrgb(samples, rows[0], SAMPLES),
        kernels -> kernels.blend(rows, weights, rows, 3, 0, SAMPLES),
        kernels -> kernels.interleave(rows, CHANNELS, 0, FROM, strip),
        kernels -> kernels.convolve(strip, 0, table, 0, TO, filtered),
        kernels -> kernels.separate(filtered, CHANNELS, 0, TO, rows),
        kernels -> kernels.encodeSrgb(rows[0], SAMPLES, samples, 0));
  }

  static List<Consumer<BlockKernels>> blocks() {
    int cells = 64;
    short[] tile = new short[cells * BlockKernels.TILE];
    int[] places = new int[cells];
    float[] weights = new float[cells * BlockKernels.SUMS];
    float[][] rows = new float[Kernels.BATCH][cells * BlockKernels.TILE];
    TileSamples samples = new TileSamples();
    samples.side = 2;
    return List.of(
        kernels -> kernels.weigh(tile, 0, 12, weights, rows, 0),
        kernels -> kernels.dequantize(tile, 0, places, weights, 16, rows[0]),
        kernels -> kernels.transform2(rows[0], 4, rows[1], 0),
        kernels -> kernels.transform4(rows[0], 4, rows[1], 0, 4),
        kernels -> kernels.addOddTerms(rows[0], 4, rows[1], 0),
        kernels -> kernels.round(rows[0], 16, weights),
        kernels -> kernels.interpolate(rows[0], 0, 0, 10, rows[1], 0, BlockKernels.TILE),
        kernels -> kernels.mixColor(samples, rows, 0, 0),
        kernels -> kernels.mixGray(samples, rows, 0, 0),
        kernels -> kernels.light(samples, CHANNELS, rows, 0, 0));
  }
}
