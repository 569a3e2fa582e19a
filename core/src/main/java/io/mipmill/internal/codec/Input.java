package io.mipmill.internal.codec;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import org.jspecify.annotations.Nullable;

/** The bytes of one source, readable at any position. */
public abstract class Input {
  private Input() {}

  public static Input of(byte[] bytes) {
    return new InMemory(bytes);
  }

  public static Input of(SeekableByteChannel channel) throws IOException {
    return new OnChannel(channel, channel.size());
  }

  public abstract long length();

  /** Fills the range as far as the source reaches, and returns the count: 0 past the end. */
  public abstract int read(long position, byte[] into, int offset, int count);

  /** Returns the whole source if it is in memory already, so that it need not be copied. */
  public byte @Nullable [] array() {
    return null;
  }

  /**
   * Throws what the storage threw, if anything. A codec may have swallowed it, or passed it off as
   * damage to the image.
   */
  public void rethrowStorageFault() throws IOException {}

  /** Returns a copy of a range, checked against the length before anything is allocated. */
  public final byte[] bytes(long position, int count) {
    if (position < 0 || count < 0 || position > length() - count) {
      throw new ImageException(Reason.TRUNCATED, "the file ends early, at byte " + length());
    }
    byte[] bytes = new byte[count];
    read(position, bytes, 0, count);
    return bytes;
  }

  /** Returns this source with some bytes changed, for a library that must see another header. */
  public final Input with(long place, byte... changed) {
    Input source = this;
    return new Input() {
      @Override
      public long length() {
        return source.length();
      }

      @Override
      public int read(long position, byte[] into, int offset, int count) {
        int got = source.read(position, into, offset, count);
        long end = Math.min(place + changed.length, position + got);
        for (long at = Math.max(place, position); at < end; at++) {
          into[offset + (int) (at - position)] = changed[(int) (at - place)];
        }
        return got;
      }
    };
  }

  final int available(long position, int count) {
    return position < 0 ? 0 : (int) Math.max(0, Math.min(count, length() - position));
  }

  private static final class InMemory extends Input {
    private final byte[] bytes;

    InMemory(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public long length() {
      return bytes.length;
    }

    @Override
    public int read(long position, byte[] into, int offset, int count) {
      int available = available(position, count);
      if (available > 0) {
        System.arraycopy(bytes, (int) position, into, offset, available);
      }
      return available;
    }

    @Override
    public byte[] array() {
      return bytes;
    }
  }

  private static final class OnChannel extends Input {
    /** A file channel passes heap buffers through a cached native one of the same size. */
    private static final int LONGEST_READ = 1 << 20;

    private final SeekableByteChannel channel;
    private final long length;
    private @Nullable IOException fault;

    OnChannel(SeekableByteChannel channel, long length) {
      this.channel = channel;
      this.length = length;
    }

    @Override
    public long length() {
      return length;
    }

    @Override
    public int read(long position, byte[] into, int offset, int count) {
      int available = available(position, count);
      int done = 0;
      try {
        while (done < available) {
          int part = Math.min(LONGEST_READ, available - done);
          int got =
              channel.position(position + done).read(ByteBuffer.wrap(into, offset + done, part));
          if (got < 0) {
            throw new ImageException(Reason.TRUNCATED, "the file shrank while it was read");
          }
          done += got;
        }
      } catch (IOException e) {
        fault = e;
        throw new UncheckedIOException(e);
      }
      return done;
    }

    @Override
    public void rethrowStorageFault() throws IOException {
      if (fault != null) {
        throw fault;
      }
    }
  }
}
