package io.mipmill.internal.render;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Lets images through, in turn, while their heap and native memory together fit. */
final class MemoryBudget {
  /** The rest of the heap is for the sources in flight, and for Spark. */
  private static final double HEAP_SHARE = 0.6;

  private static final int MEGABYTE = 1 << 20;

  static final MemoryBudget OF_THIS_JVM =
      new MemoryBudget(
          Integer.getInteger(
              "mipmill.memory.mb",
              (int) (HEAP_SHARE * Runtime.getRuntime().maxMemory() / MEGABYTE)));

  private final int megabytes;
  private final Semaphore free;

  MemoryBudget(int megabytes) {
    this.megabytes = megabytes;
    this.free = new Semaphore(megabytes, true);
  }

  /** Waits until so many bytes are free, and holds them while the work runs. */
  <T> T within(double bytes, Supplier<T> work) {
    int needed = (int) Math.ceil(bytes / MEGABYTE);
    if (needed > megabytes) {
      throw new ImageException(
          Reason.TOO_LARGE,
          "it needs "
              + needed
              + " MB of memory and the budget is "
              + megabytes
              + " MB; give the JVM a larger heap");
    }
    try {
      free.acquire(needed);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while waiting for memory");
    }
    try {
      return work.get();
    } finally {
      free.release(needed);
    }
  }
}
