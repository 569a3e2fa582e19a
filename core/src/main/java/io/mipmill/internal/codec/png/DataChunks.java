package io.mipmill.internal.codec.png;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.internal.codec.Input;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The contents of the IDAT chunks, or of one frame's fdAT chunks, as one stream. Each is checked as
 * its last byte is passed.
 */
final class DataChunks extends InputStream {
  private static final int SEQUENCE_NUMBER_BYTES = 4;

  /**
   * Chunks of one type that follow one another.
   *
   * @param length the bytes in all of them
   */
  record Run(Chunk first, long length) {
    static Run from(Input input, Chunk first) {
      long length = 0;
      for (Chunk at = first; at != null && at.is(first.type()); at = Chunk.at(input, at.end())) {
        length += Math.min(at.length(), input.length() - at.start());
      }
      return new Run(first, length);
    }
  }

  private final Input input;
  private final String type;
  private final CRC32 checksum = new CRC32();
  private @Nullable Chunk chunk;
  private long done;

  DataChunks(Input input, Run run) {
    this.input = input;
    this.type = run.first.type();
    enter(run.first);
  }

  private void enter(@Nullable Chunk next) {
    chunk = next;
    checksum.reset();
    checksum.update(type.getBytes(ISO_8859_1));
    done = 0;
    if (next != null && next.is("fdAT")) {
      byte[] number = new byte[(int) Math.min(SEQUENCE_NUMBER_BYTES, next.length())];
      done = input.read(next.start(), number, 0, number.length);
      checksum.update(number);
    }
  }

  /** Whether the stream ended because the file did. */
  boolean ranOut() {
    return chunk == null;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int count) throws IOException {
    while (chunk != null && chunk.is(type)) {
      if (done < chunk.length()) {
        int wanted = (int) Math.min(count, chunk.length() - done);
        int got = input.read(chunk.start() + done, into, offset, wanted);
        if (got > 0 || count == 0) {
          checksum.update(into, offset, got);
          done += got;
          return got;
        }
      }
      if (chunk.end() <= input.length() && !chunk.hasChecksum(input, checksum)) {
        throw new IOException("its picture data fails its checksum");
      }
      enter(Chunk.at(input, chunk.end()));
    }
    return -1;
  }
}
