package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.ifd.Directory;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** Undoes the differencing of a row in place, and leaves its samples big-endian. */
final class Predictor implements Consumer<byte[]> {
  static final int HORIZONTAL = 2;
  private static final int FLOATING_POINT = 3;

  private final int kind;
  private final int stride;
  private final int size;
  private final boolean littleEndian;

  Predictor(Directory page, ChunkGrid grid, Scheme compression) {
    this.kind = compression.takesPredictor() ? Math.max(1, page.integer(TIFF.TAG_PREDICTOR, 1)) : 1;
    this.stride = grid.samples();
    this.size = grid.bits() % 8 == 0 ? grid.bits() / 8 : 0;
    this.littleEndian = page.order() == ByteOrder.LITTLE_ENDIAN;
    if (kind > FLOATING_POINT || (kind > 1 && size == 0)) {
      throw Faults.unsupported(Format.TIFF, "predictor " + kind + " at " + grid.bits() + " bits");
    }
  }

  @Override
  public void accept(byte[] row) {
    if (kind == FLOATING_POINT) {
      addBytes(row);
      interleave(row);
      return;
    }
    if (littleEndian && size > 1) {
      swap(row);
    }
    if (kind == HORIZONTAL && size == 1) {
      addBytes(row);
    } else if (kind == HORIZONTAL) {
      addWithCarry(row);
    }
  }

  private void swap(byte[] row) {
    for (int low = 0; low < size / 2; low++) {
      int apart = size - 1 - 2 * low;
      for (int i = low; i < row.length; i += size) {
        byte first = row[i];
        row[i] = row[i + apart];
        row[i + apart] = first;
      }
    }
  }

  private void addBytes(byte[] row) {
    for (int i = stride; i < row.length; i++) {
      row[i] += row[i - stride];
    }
  }

  private void addWithCarry(byte[] row) {
    int back = stride * size;
    for (int sample = back; sample < row.length; sample += size) {
      int sum = 0;
      for (int i = sample + size - 1; i >= sample; i--) {
        sum = (sum >> 8) + (row[i] & 0xff) + (row[i - back] & 0xff);
        row[i] = (byte) sum;
      }
    }
  }

  /** The row holds the highest bytes of all its samples, then the next highest, and so on. */
  private void interleave(byte[] row) {
    byte[] planes = row.clone();
    int count = row.length / size;
    for (int i = 0; i < row.length; i++) {
      row[i] = planes[i % size * count + i / size];
    }
  }
}
