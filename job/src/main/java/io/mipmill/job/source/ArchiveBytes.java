package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Spool;
import io.mipmill.job.storage.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The bytes of one archive at any offset, even if gzip lets them be read only in order. */
final class ArchiveBytes implements Closeable {
  private final Storage storage;
  private final Entry file;
  private @Nullable SeekableByteChannel seekable;
  private @Nullable InputStream inflating;
  private long inflated;

  ArchiveBytes(Storage storage, Entry file, boolean gzipped) throws IOException {
    this.storage = storage;
    this.file = file;
    if (gzipped) {
      inflating = inflate(storage, file);
    } else {
      seekable = storage.channel(file);
    }
  }

  /** An archive from within this one, unpacked to local disk. */
  ArchiveBytes(ArchiveBytes outer, Spool unpacked) throws IOException {
    storage = outer.storage;
    file = outer.file;
    seekable = unpacked.rewind();
  }

  /** Returns the bytes of an unpacked archive, in a channel that leaves them open when closed. */
  SeekableByteChannel view() throws IOException {
    SeekableByteChannel bytes = Objects.requireNonNull(seekable).position(0);
    return new BorrowedChannel(bytes);
  }

  boolean isOf(Entry other) {
    return file.equals(other);
  }

  /** Returns a stream that starts at the offset. Read so many bytes from it, and leave it open. */
  InputStream at(long offset, long length) throws IOException {
    if (inflating != null && offset >= inflated) {
      IOUtils.skipFully(inflating, offset - inflated); // Its own skip takes 512 bytes at a time.
      inflated = offset + length;
      return inflating;
    }
    if (seekable == null) {
      close();
      inflating = null;
      seekable = unpack();
    }
    return Channels.newInputStream(seekable.position(offset));
  }

  /** Going back once, as for a caption far from its image, is a sign of going back often. */
  private SeekableByteChannel unpack() throws IOException {
    var spool = new Spool();
    try (InputStream in = inflate(storage, file)) {
      in.transferTo(spool);
    } catch (IOException e) {
      // Listing has reported any damage, and the members before it are in the spool.
      if (SourceFault.damage("", e).reason() == Reason.IO) {
        spool.close();
        throw e;
      }
    }
    return spool.rewind();
  }

  /** Unlike Commons Compress, the JDK accepts the zeros with which bsdtar pads a gzip stream. */
  static InputStream inflate(Storage storage, Entry file) throws IOException {
    InputStream raw = storage.open(file);
    try {
      return new GZIPInputStream(raw, 64 << 10);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    Closeable open = inflating != null ? inflating : seekable;
    if (open != null) {
      open.close();
    }
  }
}
