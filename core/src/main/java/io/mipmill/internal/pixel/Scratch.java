package io.mipmill.internal.pixel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * One worker's reusable arrays, since fresh memory costs page faults. An array is lent until the
 * image is done, may be longer than asked for, and holds what its last user left.
 */
public final class Scratch {
  /** What may stay allocated between images, outside the memory budget. */
  private static final long RETAINED_BYTES = 32L << 20;

  /** Keeps rows from lying whole pages apart, where they would compete for a few cache lines. */
  private static final int STAGGER = 76;

  private final Pool<byte[]> bytes = new Pool<>(byte[]::new, Byte.BYTES);
  private final Pool<short[]> shorts = new Pool<>(short[]::new, Short.BYTES);
  private final Pool<int[]> ints = new Pool<>(int[]::new, Integer.BYTES);
  private final Pool<float[]> floats = new Pool<>(float[]::new, Float.BYTES);
  private long held;

  public byte[] bytes(int length) {
    return bytes.lend(length);
  }

  public short[] shorts(int length) {
    return shorts.lend(length);
  }

  public int[] ints(int length) {
    return ints.lend(length);
  }

  public float[] floats(int length) {
    return floats.lend(length);
  }

  /** Takes back every array lent. */
  public void reclaim() {
    boolean keep = held <= RETAINED_BYTES;
    bytes.reclaim(keep);
    shorts.reclaim(keep);
    ints.reclaim(keep);
    floats.reclaim(keep);
    if (!keep) {
      held = 0;
    }
  }

  private record Loan<T>(T array, ArrayDeque<T> shelf) {}

  private final class Pool<T> {
    private final IntFunction<T> allocator;
    private final int elementBytes;
    private final Map<Integer, ArrayDeque<T>> shelves = new HashMap<>();
    private final List<Loan<T>> loans = new ArrayList<>();

    Pool(IntFunction<T> allocator, int elementBytes) {
      this.allocator = allocator;
      this.elementBytes = elementBytes;
    }

    T lend(int length) {
      if ((long) length * elementBytes > RETAINED_BYTES / 2) {
        return allocator.apply(length);
      }
      // Four lengths an octave let similar images share arrays and waste a quarter at most.
      int step = Math.max(64, Integer.highestOneBit(length) / 4);
      int rounded = (length + step - 1) / step * step + STAGGER;
      ArrayDeque<T> shelf = shelves.computeIfAbsent(rounded, unused -> new ArrayDeque<>());
      T array = shelf.pollLast();
      if (array == null) {
        array = allocator.apply(rounded);
        held += (long) rounded * elementBytes;
      }
      loans.add(new Loan<>(array, shelf));
      return array;
    }

    void reclaim(boolean keep) {
      if (keep) {
        loans.forEach(loan -> loan.shelf().add(loan.array()));
      } else {
        shelves.clear();
      }
      loans.clear();
    }
  }
}
