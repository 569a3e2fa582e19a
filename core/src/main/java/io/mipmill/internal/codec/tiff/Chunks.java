package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.InputSlice;
import io.mipmill.internal.ifd.Directory;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds and opens the strips or tiles of a page. */
final class Chunks {
  /** What a decompressor holds besides its window, at most. */
  private static final int STATE_BYTES = 256 << 10;

  private static final int LARGEST_ZSTANDARD_WINDOW = 128 << 20;
  private static final int LONGEST_WHOLE = 1 << 30;

  private final Input input;
  private final Directory page;
  private final ChunkGrid grid;
  private final Scheme compression;
  private final Predictor predictor;
  private final @Nullable JpegChunks jpeg;
  private final Consumer<String> warnings;
  private final boolean lowBitFirst;
  private final long[] positions;
  private final long[] lengths;

  Chunks(Input input, Directory page, ChunkGrid grid, Consumer<String> warnings) {
    this.input = input;
    this.page = page;
    this.grid = grid;
    this.warnings = warnings;
    this.compression = Scheme.of(page);
    this.predictor = new Predictor(page, grid, compression);
    this.jpeg = compression == Scheme.JPEG ? new JpegChunks(input, page, grid, warnings) : null;
    this.lowBitFirst = page.integer(TIFF.TAG_FILL_ORDER, 1) == 2;
    boolean tiled = page.has(TIFF.TAG_TILE_OFFSETS);
    this.positions =
        page.numbers(tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS, grid.chunks());
    this.lengths =
        page.numbers(tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS, grid.chunks());
    if (positions.length < grid.chunks()) {
      throw Faults.corrupt(
          Format.TIFF,
          "it lists " + positions.length + " of " + grid.chunks() + " strips or tiles");
    }
  }

  ChunkGrid grid() {
    return grid;
  }

  /** Returns what one open chunk holds, at most. */
  long memory() {
    long longest = 0;
    int largest = 0;
    for (int i = 0; i < positions.length; i++) {
      if (length(i) > longest) {
        longest = length(i);
        largest = i;
      }
    }
    if (jpeg != null && longest > 0) {
      checkWhole(largest);
      return 3 * longest + jpeg.memory(positions[largest], longest);
    }
    long decoded = (long) grid.chunkRowBytes() * grid.chunkHeight();
    long packed = Math.min(longest, input.length());
    long held =
        switch (compression) {
          // The fax decompressor keeps two ints for each pixel of a row.
          case FAX -> 3 * packed + decoded + 8L * grid.chunkWidth();
          case WEBP -> 3 * packed + 3 * decoded;
          case JPEG_2000 -> 2 * packed + (longest > 0 ? jpeg2000Memory(largest) : 0);
          case ZSTANDARD -> STATE_BYTES + Math.min(decoded, LARGEST_ZSTANDARD_WINDOW);
          case LZMA -> Scheme.lzmaMemory(new InputSlice(input, positions[largest], packed));
          default -> 0;
        };
    return STATE_BYTES + held + grid.chunkRowBytes();
  }

  private long jpeg2000Memory(int index) {
    checkWhole(index);
    if (length(index) > LONGEST_WHOLE) {
      throw Faults.corrupt(Format.TIFF, "a strip or tile claims " + length(index) + " bytes");
    }
    return Jpeg2000Chunks.memory(input.bytes(positions[index], (int) length(index)), grid);
  }

  /** Old writers leave the lengths out or get them wrong, so they are used only where needed. */
  private long length(int index) {
    if (positions[index] == 0) {
      return 0;
    }
    if (compression == Scheme.NONE) {
      return (long) grid.chunkRowBytes() * rowsOf(index);
    }
    boolean given = index < lengths.length && lengths[index] > 0;
    return given ? lengths[index] : input.length() - positions[index];
  }

  /** Returns the rows of a chunk that lie on the page. */
  int rowsOf(int index) {
    int top = index / grid.across() % grid.down() * grid.chunkHeight();
    return Math.min(grid.chunkHeight(), grid.height() - top);
  }

  /** Fails if the file ends before the data does; some decompressors would make up the rest. */
  void checkWhole() {
    for (int i = 0; i < positions.length; i++) {
      checkWhole(i);
    }
  }

  private void checkWhole(int index) {
    long position = positions[index];
    if (position < 0 || position >= input.length() || length(index) > input.length() - position) {
      throw Faults.truncated(Format.TIFF, input);
    }
  }

  ChunkRows open(int index) throws IOException {
    if (positions[index] == 0) {
      return absent(index);
    }
    if (jpeg != null) {
      return jpeg.open(positions[index], length(index), rowsOf(index));
    }
    InputStream data = new InputSlice(input, positions[index], length(index));
    data = lowBitFirst ? new BitReversed(data) : data;
    return switch (compression) {
      case WEBP -> WebpChunks.open(whole(data, index), grid, rowsOf(index), warnings);
      case JPEG_2000 -> Jpeg2000Chunks.open(whole(data, index), page, grid, rowsOf(index));
      case FAX ->
          ChunkRows.of(FaxChunks.open(whole(data, index), page, grid, rowsOf(index)), predictor);
      default -> ChunkRows.of(compression.open(data), predictor);
    };
  }

  private byte[] whole(InputStream data, int index) throws IOException {
    if (length(index) > LONGEST_WHOLE) {
      throw new IOException("a strip or tile claims " + length(index) + " bytes");
    }
    return data.readNBytes((int) length(index));
  }

  /** Mapping software leaves out chunks that are all zero, and says so with a length of zero. */
  private ChunkRows absent(int index) throws IOException {
    if (index >= lengths.length || lengths[index] != 0 || positions.length == 1) {
      throw new IOException("a strip or tile was never written");
    }
    return new ChunkRows() {
      @Override
      public void read(byte[] row) {
        Arrays.fill(row, (byte) 0);
      }

      @Override
      public void close() {}
    };
  }

  private static final class BitReversed extends FilterInputStream {
    BitReversed(InputStream in) {
      super(in);
    }

    @Override
    public int read() throws IOException {
      int next = in.read();
      return next < 0 ? next : Integer.reverse(next) >>> 24;
    }

    @Override
    public int read(byte[] into, int offset, int count) throws IOException {
      int got = in.read(into, offset, count);
      for (int i = offset; i < offset + got; i++) {
        into[i] = (byte) (Integer.reverse(into[i]) >>> 24);
      }
      return got;
    }
  }
}
