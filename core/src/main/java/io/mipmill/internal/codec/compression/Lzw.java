package io.mipmill.internal.codec.compression;

import java.io.IOException;
import java.io.InputStream;

/** Expands the LZW of TIFF as it is read. The libraries' public readers hold a whole strip. */
public final class Lzw extends InputStream {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int FIRST_FREE = 258;
  private static final int LEAST_BITS = 9;
  private static final int MOST_BITS = 12;
  private static final int CODES = 1 << MOST_BITS;

  private final InputStream packed;
  private final byte[] buffer = new byte[4 << 10];
  private final boolean lowBitFirst;
  private int next;
  private int buffered;
  private int window;
  private int held;

  // Each string is an earlier one and a last byte.
  private final char[] prefixes = new char[CODES];
  private final byte[] lastBytes = new byte[CODES];
  private final char[] lengths = new char[CODES];
  private int free = FIRST_FREE;
  private int bits = LEAST_BITS;
  private int previous = -1;
  private byte previousFirst;
  private boolean ended;

  /** The part of the last string that did not fit into the caller's array. */
  private final byte[] pending = new byte[CODES];

  private int pendingFrom;
  private int pendingTo;

  public Lzw(InputStream packed) throws IOException {
    this.packed = packed;
    this.buffered = packed.readNBytes(buffer, 0, buffer.length);
    // Before TIFF 5 the codes were packed from the low bit up, which shows in the first, Clear.
    this.lowBitFirst = buffered >= 2 && buffer[0] == 0 && (buffer[1] & 1) != 0;
    for (int code = 0; code < CLEAR; code++) {
      lastBytes[code] = (byte) code;
      lengths[code] = 1;
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int count) throws IOException {
    int at = offset;
    int end = offset + count;
    while (at < end && (pendingFrom < pendingTo || !ended)) {
      if (pendingFrom < pendingTo) {
        int part = Math.min(pendingTo - pendingFrom, end - at);
        System.arraycopy(pending, pendingFrom, into, at, part);
        pendingFrom += part;
        at += part;
        continue;
      }
      int code = nextCode();
      if (code == END) {
        ended = true;
      } else if (code == CLEAR) {
        free = FIRST_FREE;
        bits = LEAST_BITS;
        previous = -1;
      } else {
        at += expand(code, into, at, end - at);
      }
    }
    return at == offset && count > 0 ? -1 : at - offset;
  }

  /** Returns how many bytes went straight into the array; a longer string is left pending. */
  private int expand(int code, byte[] into, int at, int room) throws IOException {
    boolean adds = previous >= 0 && free < CODES;
    if (code > free || (code == free && !adds)) {
      throw new IOException("its LZW data uses a code that is not defined");
    }
    if (adds) {
      prefixes[free] = (char) previous;
      lengths[free] = (char) (lengths[previous] + 1);
      // That is right if this very code is the new one, and is corrected below if not.
      lastBytes[free] = previousFirst;
    }
    int length = lengths[code];
    boolean fits = length <= room;
    byte[] to = fits ? into : pending;
    int start = fits ? at : 0;
    for (int i = start + length - 1, link = code; i >= start; i--, link = prefixes[link]) {
      to[i] = lastBytes[link];
    }
    previous = code;
    previousFirst = to[start];
    if (adds) {
      lastBytes[free++] = previousFirst;
      // Since TIFF 5 the codes grow one entry early.
      if (free + (lowBitFirst ? 0 : 1) == 1 << bits && bits < MOST_BITS) {
        bits++;
      }
    }
    pendingFrom = 0;
    pendingTo = fits ? 0 : length;
    return fits ? length : 0;
  }

  private int nextCode() throws IOException {
    for (; held < bits; held += 8) {
      if (next == buffered) {
        next = 0;
        buffered = packed.readNBytes(buffer, 0, buffer.length);
        if (buffered == 0) {
          return END;
        }
      }
      int octet = buffer[next++] & 0xff;
      window = lowBitFirst ? window | octet << held : window << 8 | octet;
    }
    held -= bits;
    int code = (lowBitFirst ? window : window >>> held) & ((1 << bits) - 1);
    window = lowBitFirst ? window >>> bits : window;
    return code;
  }
}
