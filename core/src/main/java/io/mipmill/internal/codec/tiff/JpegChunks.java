package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.jpeg.Jpeg;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;

/** Makes a whole JPEG file of a strip or tile and the tables that its page shares. */
final class JpegChunks {
  private static final int MARKER_BYTES = 2;
  private static final int LONGEST_HEADER = 4 << 20;

  /** A JPEG is padded to whole blocks of at most this side. */
  private static final int BLOCK = 32;

  private final Input input;
  private final ChunkGrid grid;
  private final Consumer<String> warnings;
  private final byte[] prefix;

  JpegChunks(Input input, Directory page, ChunkGrid grid, Consumer<String> warnings) {
    this.input = input;
    this.grid = grid;
    this.warnings = warnings;
    ByteArrayOutputStream start = new ByteArrayOutputStream();
    start.writeBytes(HexFormat.of().parseHex("ffd8"));
    // Only the page says whether the components are RGB or YCbCr; an Adobe marker passes that on.
    start.writeBytes(HexFormat.of().parseHex("ffee000e41646f6265006400000000"));
    start.write(PageSamples.photometric(page) == PageSamples.YCBCR ? 1 : 0);
    byte[] tables = page.bytes(TIFF.TAG_JPEG_TABLES);
    if (tables != null && tables.length > 2 * MARKER_BYTES) {
      start.write(tables, MARKER_BYTES, tables.length - 2 * MARKER_BYTES);
    }
    this.prefix = start.toByteArray();
  }

  /** Returns what decoding a chunk holds, judged from its first bytes. */
  long memory(long position, long length) {
    long headLength = Math.min(length, LONGEST_HEADER);
    try (Decoder head = decoder(position, headLength)) {
      return head.memory(Decoder.FULL_SCALE);
    }
  }

  ChunkRows open(long position, long length, int rowCount) {
    Decoder decoder = decoder(position, length);
    try {
      Shape shape = decoder.header().shape();
      if (shape.pixelBytes() * 8 != grid.samples() * grid.bits()
          || shape.height() < rowCount
          || shape.height() > Math.max(grid.chunkHeight(), grid.height()) + BLOCK
          || shape.width() < Math.min(grid.width(), grid.chunkWidth())
          || shape.width() > grid.chunkWidth() + BLOCK) {
        throw Faults.corrupt(Format.TIFF, "its JPEG data does not match its tags");
      }
      return new Rows(decoder, decoder.rows(Decoder.FULL_SCALE), new byte[shape.rowBytes()]);
    } catch (RuntimeException e) {
      decoder.close();
      throw e;
    }
  }

  private Decoder decoder(long position, long length) {
    if (length < MARKER_BYTES || length > Integer.MAX_VALUE / 2) {
      throw Faults.corrupt(Format.TIFF, "a strip or tile claims " + length + " bytes");
    }
    int body = (int) length - MARKER_BYTES;
    byte[] file = Arrays.copyOf(prefix, prefix.length + body);
    input.read(position + MARKER_BYTES, file, prefix.length, body);
    // The worker's scratch would keep the buffers of every chunk until the whole page is done.
    return Jpeg.openEmbedded(Input.of(file), new DecodeContext(new Scratch(), warnings));
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Rows(Decoder decoder, RowReader reader, byte[] padded) implements ChunkRows {
    @Override
    public void read(byte[] row) {
      reader.read(padded);
      System.arraycopy(padded, 0, row, 0, Math.min(padded.length, row.length));
    }

    @Override
    public void close() {
      decoder.close();
    }
  }
}
