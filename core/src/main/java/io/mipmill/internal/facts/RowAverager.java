package io.mipmill.internal.facts;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** Averages each run of 2^n rows of 8-bit samples, eight samples at a time. */
final class RowAverager implements Consumer<byte[]> {
  /** The sum of more rows would not fit 16 bits. */
  static final int MOST_HALVINGS = 8;

  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0001_0001_0001_0001L;
  private static final long LOW_BYTES = 0xff * ONES;

  private final int height;
  private final int halvings;
  private final Consumer<byte[]> next;
  private final long[] even;
  private final long[] odd;
  private final byte[] mean;
  private int taken;

  /** Rows come with {@link Kernels#SLACK}. The last is repeated to fill its run. */
  RowAverager(Shape shape, int halvings, Scratch scratch, Consumer<byte[]> next) {
    this.height = shape.height();
    this.halvings = halvings;
    this.next = next;
    this.even = new long[(shape.rowBytes() + 7) / 8];
    this.odd = new long[even.length];
    this.mean = scratch.bytes(shape.rowBytes() + Kernels.SLACK);
  }

  @Override
  public void accept(byte[] row) {
    int run = 1 << halvings;
    do {
      add(row);
      taken++;
    } while (taken >= height && taken % run != 0);
    if (taken % run == 0) {
      divide();
      next.accept(mean);
    }
  }

  private void add(byte[] row) {
    for (int i = 0; i < even.length; i++) {
      long samples = (long) LONG.get(row, 8 * i);
      even[i] += samples & LOW_BYTES;
      odd[i] += samples >>> 8 & LOW_BYTES;
    }
  }

  private void divide() {
    // Ties go up and down by turns, or the picture would brighten by up to a quarter of a level.
    long half = ((ONES << halvings) >>> 1) - (taken >> halvings & 1) * ONES;
    for (int i = 0; i < even.length; i++) {
      long low = (even[i] + half) >>> halvings & LOW_BYTES;
      long high = (odd[i] + half) >>> halvings & LOW_BYTES;
      LONG.set(mean, 8 * i, low | high << 8);
      even[i] = 0;
      odd[i] = 0;
    }
  }
}
