package io.mipmill.internal.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;

/**
 * Gives the portable kernels until the vector ones are compiled, since before that their vectors
 * are objects on the heap and they are a hundred times slower. The results are the same either way.
 */
final class Changeover<K> implements LongFunction<K> {
  /**
   * Compiling takes a core over a second, which a job with fewer pixels is far from winning back.
   */
  static final long WORTHWHILE_PIXELS = 10_000_000;

  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(2);
  private static final int CALLS = 64;

  /** After this, a race decides: a JVM may compile all but one of the kernels well. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final K portable;
  private final K vector;
  private final Supplier<List<Consumer<K>>> exercises;
  private final AtomicLong seen = new AtomicLong();
  private volatile K current;

  Changeover(K portable, K vector, Supplier<List<Consumer<K>>> exercises) {
    this.portable = portable;
    this.vector = vector;
    this.exercises = exercises;
    this.current = portable;
  }

  @Override
  public K apply(long pixels) {
    long before = seen.getAndAdd(pixels);
    if (before < WORTHWHILE_PIXELS && before + pixels >= WORTHWHILE_PIXELS) {
      Thread thread = new Thread(this::changeOver, "mipmill-kernel-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
    return current;
  }

  private void changeOver() {
    List<Consumer<K>> all = exercises.get();
    if (compile(all, PATIENCE) || quickest(all, vector) < quickest(all, portable)) {
      current = vector;
    }
  }

  /** Exercises each vector kernel until it allocates nothing; returns whether all did in time. */
  boolean compile(List<Consumer<K>> all, Duration patience) {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    List<Consumer<K>> waiting = new ArrayList<>(all);
    long start = System.nanoTime();
    while (!waiting.isEmpty() && System.nanoTime() - start < patience.toNanos()) {
      long round = System.nanoTime();
      waiting.removeIf(
          exercise -> {
            long before = threads.getCurrentThreadAllocatedBytes();
            repeat(exercise, vector);
            return threads.getCurrentThreadAllocatedBytes() == before;
          });
      // The compiler needs the core more than this thread does.
      LockSupport.parkNanos(PAUSE + Math.min(16 * PAUSE, System.nanoTime() - round));
    }
    return waiting.isEmpty();
  }

  private long quickest(List<Consumer<K>> all, K kernels) {
    long quickest = Long.MAX_VALUE;
    for (int round = 0; round < CALLS; round++) {
      long start = System.nanoTime();
      all.forEach(exercise -> repeat(exercise, kernels));
      quickest = Math.min(quickest, System.nanoTime() - start);
    }
    return quickest;
  }

  private void repeat(Consumer<K> exercise, K kernels) {
    for (int call = 0; call < CALLS; call++) {
      exercise.accept(kernels);
    }
  }
}
