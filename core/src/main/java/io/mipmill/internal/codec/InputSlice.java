package io.mipmill.internal.codec;

import java.io.InputStream;

/**
 * A range of a source as a stream, which ends early if the source does. It is buffered and, unlike
 * {@code BufferedInputStream}, takes no lock for every byte.
 */
public final class InputSlice extends InputStream {
  public static final int BUFFER_BYTES = 64 << 10;

  private final Input input;
  private final byte[] buffer;
  private long position;
  private long left;
  private int next;
  private int buffered;

  public InputSlice(Input input, long position, long length) {
    this.input = input;
    this.position = position;
    this.left = Math.max(0, length);
    this.buffer = new byte[(int) Math.min(BUFFER_BYTES, left)];
  }

  @Override
  public int read() {
    return fill() ? buffer[next++] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int count) {
    if (count > 0 && !fill()) {
      return -1;
    }
    int part = Math.min(count, buffered - next);
    System.arraycopy(buffer, next, into, offset, part);
    next += part;
    return part;
  }

  /** Fills the start of an array, and returns false if the range ends first. */
  public boolean readFully(byte[] into, int count) {
    int done = 0;
    while (done < count && fill()) {
      done += read(into, done, count - done);
    }
    return done == count;
  }

  private boolean fill() {
    if (next == buffered) {
      next = 0;
      buffered = input.read(position, buffer, 0, (int) Math.min(buffer.length, left));
      position += buffered;
      left -= buffered;
    }
    return next < buffered;
  }
}
