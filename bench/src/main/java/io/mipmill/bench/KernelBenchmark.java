package io.mipmill.bench;

import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.Filter;
import io.mipmill.internal.filter.Sampler;
import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.kernel.KernelChoice;
import io.mipmill.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One call of each kernel, on RGB rows of 2400 pixels that become 1024. With {@code -prof gc} it
 * also shows whether vectors stay off the heap.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls load before any benchmark.
public class KernelBenchmark {
  private static final int FROM = 2400;
  private static final int TO = 1024;
  private static final int CHANNELS = 3;
  private static final int ROW = FROM * CHANNELS + Kernels.SLACK;

  /** As many as Lanczos3 has open at this reduction. */
  private static final int SUMS = 9;

  @Param({"vector", "portable"})
  public String kernel = "";

  private final byte[] samples = new byte[ROW];
  private final float[][] rows = new float[Kernels.BATCH][ROW];
  private final float[] weights = new float[SUMS * Kernels.BATCH];
  private final float[][] sums = new float[SUMS][ROW];
  private final float[] strip = new float[FROM * Kernels.COLUMN];
  private final float[] filtered = new float[TO * Kernels.COLUMN];
  private final WeightTable table =
      WeightTable.of(
          new Axis(
              FROM, TO, 0, TO, new Sampler.Stretched(Filter.LANCZOS3, 1), Edge.NORMALIZE, false));
  private Kernels kernels;

  @Setup
  public void load() {
    System.setProperty("mipmill.kernel", kernel);
    kernels = KernelChoice.LOADED.kernels();
    Arrays.fill(weights, 1f / Kernels.BATCH);
    Random random = new Random(1);
    for (float[] row : rows) {
      random.nextBytes(samples);
      kernels.decodeSrgb(samples, row, FROM * CHANNELS);
    }
    interleave();
    convolve();
  }

  @Benchmark
  public void decodeSrgb() {
    kernels.decodeSrgb(samples, sums[0], FROM * CHANNELS);
  }

  @Benchmark
  public void blend() {
    kernels.blend(rows, weights, sums, SUMS, 0, FROM * CHANNELS);
  }

  @Benchmark
  public void interleave() {
    kernels.interleave(rows, CHANNELS, 0, FROM, strip);
  }

  @Benchmark
  public void convolve() {
    kernels.convolve(strip, 0, table, 0, TO, filtered);
  }

  @Benchmark
  public void separate() {
    kernels.separate(filtered, CHANNELS, 0, TO, rows);
  }

  @Benchmark
  public void encodeSrgb() {
    kernels.encodeSrgb(rows[0], TO * CHANNELS, samples, 0);
  }
}
