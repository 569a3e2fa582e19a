package io.mipmill.job.storage;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.UUID;

/** A temporary file on local disk. On Unix it has no name, so a killed JVM leaves nothing. */
public final class Spool extends OutputStream {
  private final FileChannel channel;

  public Spool() throws StoreFault {
    try {
      Path file = folder().resolve("mipmill-" + UUID.randomUUID());
      channel = FileChannel.open(file, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw fault(e);
    }
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      ByteBuffer buffer = ByteBuffer.wrap(bytes, offset, length);
      while (buffer.hasRemaining()) {
        channel.write(buffer);
      }
    } catch (ClosedChannelException cancelled) {
      throw cancelled;
    } catch (IOException e) {
      throw fault(e);
    }
  }

  /** What was written, from its start. Closing the channel deletes it. */
  public FileChannel rewind() throws IOException {
    return channel.position(0);
  }

  void copyTo(OutputStream out) throws IOException {
    Channels.newInputStream(rewind()).transferTo(out);
  }

  /** Returns how many bytes have been written. */
  public long length() throws IOException {
    return channel.size();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static Path folder() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  private static StoreFault fault(IOException cause) {
    return new StoreFault(
        "Cannot write a temporary file in %s: %s. Make room, or set java.io.tmpdir."
            .formatted(folder(), Causes.describe(cause)));
  }
}
