package io.mipmill.internal.quick;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Rows of bytes, four or eight at a time. A pixel of any size moves as one word; the next pixel
 * overwrites what was too much, and every row has slack for the last.
 */
final class Words {
  /** Pixels of this size, the commonest, get their own loops: a fixed step is twice as quick. */
  static final int RGB = 3;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Words() {}

  static long get(byte[] row, int at) {
    return (long) LONGS.get(row, at);
  }

  static void set(byte[] row, int at, long word) {
    LONGS.set(row, at, word);
  }

  static int getInt(byte[] row, int at) {
    return (int) INTS.get(row, at);
  }

  static void setInt(byte[] row, int at, int word) {
    INTS.set(row, at, word);
  }

  /**
   * Averages all the channels in a word at once, exactly: the bits that two values share, plus half
   * of those that differ.
   *
   * @param halvable every bit but the lowest of each channel, which would spill into the next
   */
  static long mean(long a, long b, long halvable) {
    return (a & b) + (((a ^ b) & halvable) >>> 1);
  }

  /** Takes the {@link #mean} of so many bytes. The JIT turns this loop into vectors. */
  static void average(byte[] first, byte[] second, byte[] mean, int length, long halvable) {
    for (int at = 0; at < length; at += Long.BYTES) {
      set(mean, at, mean(get(first, at), get(second, at), halvable));
    }
  }

  /** Fills a row with the pixels that start at these offsets. */
  static void gather(byte[] from, int[] offsets, int width, int pixelBytes, byte[] row) {
    int x = 0;
    if (pixelBytes == RGB) {
      for (int at = 0; x < width - 3; x += 4, at += 4 * RGB) {
        setInt(row, at, getInt(from, offsets[x]));
        setInt(row, at + RGB, getInt(from, offsets[x + 1]));
        setInt(row, at + 2 * RGB, getInt(from, offsets[x + 2]));
        setInt(row, at + 3 * RGB, getInt(from, offsets[x + 3]));
      }
    }
    for (int at = x * pixelBytes; x < width; x++, at += pixelBytes) {
      set(row, at, get(from, offsets[x]));
    }
  }

  /** Fills a row with every other pixel, from the byte {@code start} on. */
  static void thin(byte[] from, int start, int width, int pixelBytes, byte[] row) {
    int end = width * pixelBytes;
    if (pixelBytes == RGB) {
      for (int at = 0; at < end; at += RGB) {
        setInt(row, at, getInt(from, start + 2 * at));
      }
    } else {
      for (int at = 0; at < end; at += pixelBytes) {
        set(row, at, get(from, start + 2 * at));
      }
    }
  }
}
