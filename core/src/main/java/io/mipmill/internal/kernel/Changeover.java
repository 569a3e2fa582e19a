package io.mipmill.internal.kernel;

import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.Filter;
import io.mipmill.internal.filter.Sampler;
import io.mipmill.internal.filter.WeightTable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Gives the portable kernels until the vector ones are compiled. Before that they are a hundred
 * times slower, and while Spark starts they may wait seconds for the compiler. A thread exercises
 * them on a small row until they beat the portable ones; the results are the same either way.
 */
final class Changeover {
  // Not a multiple of any vector, so that the loops for what is left over are compiled too.
  private static final int FROM = 150;
  private static final int TO = 50;
  private static final int CHANNELS = 3;
  private static final int SAMPLES = FROM * CHANNELS;
  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(2);

  /** After this the vector kernels take over whatever the race says. */
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(30);

  private final byte[] samples = new byte[SAMPLES + Kernels.SLACK];
  private final float[] weights = new float[Kernels.BATCH * Kernels.BATCH];
  private final float[][] rows = new float[Kernels.BATCH][SAMPLES + Kernels.SLACK];
  private final float[] strip = new float[FROM * Kernels.COLUMN];
  private final float[] filtered = new float[FROM * Kernels.COLUMN];
  private final WeightTable table =
      WeightTable.of(
          new Axis(
              FROM, TO, 0, TO, new Sampler.Stretched(Filter.LANCZOS3, 1), Edge.NORMALIZE, false));

  private Changeover() {}

  static Supplier<Kernels> to(Kernels vector) {
    AtomicReference<Kernels> current = new AtomicReference<>(new PortableKernels());
    Runnable race =
        () -> {
          new Changeover().race(vector, new PortableKernels());
          current.set(vector);
        };
    Thread thread = new Thread(race, "mipmill-kernel-warm-up");
    thread.setDaemon(true);
    thread.start();
    return current::get;
  }

  private void race(Kernels vector, Kernels portable) {
    long start = System.nanoTime();
    long toBeat = Long.MAX_VALUE;
    long taken;
    do {
      LockSupport.parkNanos(PAUSE);
      toBeat = Math.min(toBeat, time(portable));
      taken = time(vector);
    } while (taken >= toBeat && System.nanoTime() - start < PATIENCE);
  }

  private long time(Kernels kernels) {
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
