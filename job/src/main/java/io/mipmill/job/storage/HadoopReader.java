package io.mipmill.job.storage;

import io.mipmill.job.storage.Store.Access;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a file through Hadoop, after as much of its start as a {@link PlainS3} has to give. */
final class HadoopReader implements Store.Reader {
  private final Entry file;
  private final Access access;
  private final Retries.Attempt<FSDataInputStream> opener;
  private Optional<PlainS3> untried;
  private @Nullable InputStream start;
  private long startPosition;
  private long startLength;
  private @Nullable FSDataInputStream in;

  HadoopReader(
      Entry file,
      Access access,
      Optional<PlainS3> plain,
      Retries.Attempt<FSDataInputStream> opener) {
    this.file = file;
    this.access = access;
    this.opener = opener;
    untried = access == Access.RANDOM ? Optional.empty() : plain;
  }

  @Override
  public int read(long position, byte[] into, int offset, int length) throws IOException {
    if (position == 0 && untried.isPresent()) {
      startLength = access == Access.WHOLE ? file.length() : length;
      start = untried.get().get(file, startLength).orElse(null);
    }
    untried = Optional.empty();
    if (start != null && position == startPosition && position < startLength) {
      int count = readStart(start, into, offset, length);
      if (count > 0) {
        startPosition += count;
        return count;
      }
    }
    closeStart();
    if (in == null) {
      in = opener.run();
    }
    if (in.getPos() != position) {
      in.seek(position);
    }
    return in.read(into, offset, length);
  }

  private static int readStart(InputStream start, byte[] into, int offset, int length) {
    try {
      return start.read(into, offset, length);
    } catch (IOException leftToHadoop) {
      return -1;
    }
  }

  private void closeStart() {
    Cleanup.attempt(start);
    start = null;
  }

  @Override
  public void close() throws IOException {
    closeStart();
    if (in != null) {
      in.close();
    }
  }
}
