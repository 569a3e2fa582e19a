package io.mipmill.internal.codec.jpeg;

import io.mipmill.internal.codec.Input;
import io.mipmill.internal.pixel.Scratch;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A window on the data of a scan up to its next marker, with the stuffed zeros taken out, so that
 * the next bits are always one load away. What lies past {@link #end} is arbitrary.
 */
final class CodedData {
  /** No marker has been met yet. */
  static final int OPEN = -2;

  /** More than a block can take, at 31 bits a coefficient. */
  private static final int LONGEST_BLOCK = 260;

  private static final int CHUNK = 8 << 10;
  private static final long ONES = 0x0101010101010101L;
  private static final VarHandle LITTLE_END =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  final byte[] bytes;

  private final Input input;
  private final byte[] raw;
  private final int longestRun;
  private long rawEndInFile;
  private int rawAt;
  private int rawEnd;
  private int end;
  private int marker = OPEN;

  /**
   * @param blocks the most that are read between two calls of {@link #ensureRun}
   */
  CodedData(Input input, long start, int blocks, Scratch scratch) {
    this.longestRun = blocks * LONGEST_BLOCK;
    this.input = input;
    this.rawEndInFile = start;
    this.raw = scratch.bytes(CHUNK + Long.BYTES);
    this.bytes = scratch.bytes(CHUNK + 3 * longestRun + 2 * Long.BYTES);
  }

  /** Returns the bit at which the data that has been loaded ends. */
  int end() {
    return end * Byte.SIZE;
  }

  /** Returns the marker at the end, {@link #OPEN}, or {@link Markers#END_OF_FILE}. */
  int marker() {
    return marker;
  }

  /** Loads all that a run of blocks at this bit can need, and returns where that bit then is. */
  int ensureRun(int bit) {
    int first = bit >>> 3;
    if (marker != OPEN || end - first >= longestRun) {
      return bit;
    }
    System.arraycopy(bytes, first, bytes, 0, end - first);
    end -= first;
    while (marker == OPEN && end < 2 * longestRun) {
      unstuff();
    }
    return bit & 7;
  }

  /** Goes on after the marker, at bit 0. */
  void passMarker() {
    end = 0;
    marker = OPEN;
  }

  private void unstuff() {
    if (rawEnd - rawAt < 2 && !load()) {
      return;
    }
    // The last byte waits for the next chunk, which says what a final 0xFF means.
    int last = rawEnd - 1;
    int in = rawAt;
    int out = end;
    while (in < last) {
      long word = (long) LITTLE_END.get(raw, in);
      LITTLE_END.set(bytes, out, word);
      long fills = (~word - ONES) & word & (ONES << 7);
      if (fills == 0 && in + Long.BYTES <= last) {
        in += Long.BYTES;
        out += Long.BYTES;
        continue;
      }
      int plain = Math.min(Long.numberOfTrailingZeros(fills) >>> 3, last - in);
      in += plain;
      out += plain;
      if (in == last) {
        break;
      }
      int code = raw[in + 1] & 0xFF;
      in += code == 0xFF ? 1 : 2;
      if (code == 0) {
        out++;
      } else if (code != 0xFF) {
        marker = code;
        break;
      }
    }
    rawAt = in;
    end = out;
  }

  private boolean load() {
    int kept = rawEnd - rawAt;
    raw[0] = raw[rawAt];
    int count = input.read(rawEndInFile, raw, kept, CHUNK - kept);
    rawEndInFile += count;
    rawAt = 0;
    rawEnd = kept + count;
    if (count == 0) {
      marker = Markers.END_OF_FILE;
      if (kept == 1 && raw[0] != (byte) 0xFF) {
        bytes[end++] = raw[0];
      }
    }
    return count > 0;
  }
}
