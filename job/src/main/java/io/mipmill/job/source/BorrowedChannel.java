package io.mipmill.job.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** Lends a channel to a reader that would close it. */
record BorrowedChannel(SeekableByteChannel lent) implements SeekableByteChannel {
  @Override
  public int read(ByteBuffer into) throws IOException {
    return lent.read(into);
  }

  @Override
  public long position() throws IOException {
    return lent.position();
  }

  @Override
  public SeekableByteChannel position(long to) throws IOException {
    lent.position(to);
    return this;
  }

  @Override
  public long size() throws IOException {
    return lent.size();
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return lent.isOpen();
  }

  @Override
  public void close() {}
}
