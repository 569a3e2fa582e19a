package io.mipmill.job.storage;

import io.mipmill.job.storage.Retries.Purpose;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.jspecify.annotations.Nullable;

/** A file as it was listed. After a passing fault it reopens the file and reads on. */
final class ReadChannel implements SeekableByteChannel {
  // The JDK copies each read through a native buffer of its size, and keeps that for the thread.
  private static final int LARGEST_READ = 256 << 10;

  private final Retries retries;
  private final Entry file;
  private final Store.Access access;
  private Store.@Nullable Reader reader;
  private long position;
  private boolean open = true;

  ReadChannel(Retries retries, Entry file, Store.Access access) throws FileFault {
    if (file.kind() != Entry.Kind.FILE) {
      boolean folder = file.kind() == Entry.Kind.FOLDER;
      throw new FileFault(folder ? file.location() + " is a folder" : file.problem(), false);
    }
    this.retries = retries;
    this.file = file;
    this.access = access;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (!open) {
      throw new ClosedChannelException();
    }
    if (position >= size()) {
      return -1;
    }
    int wanted = (int) Math.min(Math.min(into.remaining(), LARGEST_READ), size() - position);
    if (wanted == 0) {
      return 0;
    }
    byte[] array = into.hasArray() ? into.array() : new byte[wanted];
    int offset = into.hasArray() ? into.arrayOffset() + into.position() : 0;
    int count = retries.call(Purpose.READ, file.location(), () -> attempt(array, offset, wanted));
    if (into.hasArray()) {
      into.position(into.position() + count);
    } else {
      into.put(array, 0, count);
    }
    position += count;
    if (position == size()) {
      retries.hasRead(file);
    }
    return count;
  }

  private int attempt(byte[] into, int offset, int length) throws IOException {
    try {
      if (reader == null) {
        reader = retries.store().open(file, access);
      }
      int count = reader.read(position, into, offset, length);
      if (count >= 0) {
        return count;
      }
      if (retries.store().stat(file.location()).filter(now -> now.length() == size()).isEmpty()) {
        throw new FileFault(file.location() + " changed while it was being read", false);
      }
      throw new IOException("the data ended early");
    } catch (IOException | RuntimeException e) {
      release();
      throw e;
    }
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long newPosition) {
    if (newPosition < 0) {
      throw new IllegalArgumentException("Negative position " + newPosition);
    }
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return file.length();
  }

  @Override
  public int write(ByteBuffer source) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    open = false;
    release();
  }

  private void release() {
    Cleanup.attempt(reader);
    reader = null;
  }
}
