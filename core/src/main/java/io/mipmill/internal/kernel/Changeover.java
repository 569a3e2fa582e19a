package io.mipmill.internal.kernel;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongFunction;

/**
 * Gives the portable kernels until the vector ones are compiled, since before that they are a
 * hundred times slower. A thread drills them until they beat the portable ones; the results are the
 * same either way.
 */
final class Changeover implements LongFunction<Kernels> {
  /**
   * Compiling takes a core over a second, which a job with fewer pixels is far from winning back.
   */
  private static final long WORTHWHILE_PIXELS = 10_000_000;

  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(2);

  /** After this the vector kernels take over whatever the race says. */
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(30);

  private final Kernels vector;
  private final AtomicLong seen = new AtomicLong();
  private volatile Kernels current = new PortableKernels();

  Changeover(Kernels vector) {
    this.vector = vector;
  }

  @Override
  public Kernels apply(long pixels) {
    long before = seen.getAndAdd(pixels);
    if (before < WORTHWHILE_PIXELS && before + pixels >= WORTHWHILE_PIXELS) {
      Thread thread = new Thread(this::race, "mipmill-kernel-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
    return current;
  }

  private void race() {
    Drill drill = new Drill();
    long start = System.nanoTime();
    long toBeat = Long.MAX_VALUE;
    long taken;
    do {
      LockSupport.parkNanos(PAUSE);
      toBeat = Math.min(toBeat, drill.nanos(current));
      taken = drill.nanos(vector);
    } while (taken >= toBeat && System.nanoTime() - start < PATIENCE);
    current = vector;
  }
}
