package io.mipmill.internal.pyramid;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/**
 * A temporary file for pieces that are made in one order and needed in another. On POSIX systems it
 * has no name once open, so a killed process leaves nothing behind.
 */
final class TileSpool implements AutoCloseable {
  private final FileChannel file;
  private long length;

  record Piece(long position, int length) {}

  TileSpool() {
    try {
      this.file =
          FileChannel.open(
              Files.createTempFile("mipmill-", ".tiles"), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw fault(e);
    }
  }

  long length() {
    return length;
  }

  Piece append(byte[] bytes) {
    Piece piece = new Piece(length, bytes.length);
    try {
      for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        length += file.write(rest, length);
      }
    } catch (IOException e) {
      throw fault(e);
    }
    return piece;
  }

  /** Reads these pieces, none of which is empty, one after another. */
  InputStream read(List<Piece> pieces) {
    return new InputStream() {
      private int index;
      private int done;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] into, int offset, int count) throws IOException {
        Objects.checkFromIndexSize(offset, count, into.length);
        if (index == pieces.size()) {
          return count == 0 ? 0 : -1;
        }
        Piece piece = pieces.get(index);
        ByteBuffer part = ByteBuffer.wrap(into, offset, Math.min(count, piece.length - done));
        int got = file.read(part, piece.position + done);
        if (got < 0) {
          throw new EOFException("the temporary file of a pyramid was cut short");
        }
        done += got;
        if (done == piece.length) {
          index++;
          done = 0;
        }
        return got;
      }
    };
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw fault(e);
    }
  }

  private static OutputFault fault(IOException cause) {
    if (cause instanceof ClosedByInterruptException) {
      return new OutputFault(new CancellationException("interrupted while keeping tiles"));
    }
    return new OutputFault(
        new IOException(
            "the tiles of a pyramid cannot be kept in %s (java.io.tmpdir): %s"
                .formatted(System.getProperty("java.io.tmpdir"), cause),
            cause));
  }
}
