package io.mipmill.internal.codec.png;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of a PNG. An interlaced one streams too: each pass has an inflater of its own
 * that skips the passes before it, which costs one more inflation of the data in all.
 */
final class PngRows implements RowReader, AutoCloseable {
  private static final int INFLATER_BYTES = 64 << 10;

  private final Input input;
  private final DataChunks.Run run;
  private final PngPixels pixels;
  private final DecodeContext context;
  private final PngHeader stored;
  private final Shape shape;
  private final byte[] passRow;
  private final List<PassReader> readers = new ArrayList<>();
  private int y;

  PngRows(Input input, DataChunks.Run run, PngPixels pixels, DecodeContext context) {
    this.input = input;
    this.run = run;
    this.pixels = pixels;
    this.context = context;
    this.stored = pixels.header();
    this.shape = pixels.shape();
    this.passRow = new byte[stored.interlaced() ? shape.rowBytes() : 0];
    byte[] whole = inflatesWhole(run, pixels) ? inflateWhole() : null;
    long offset = 0;
    try {
      for (Pass pass : Pass.of(stored)) {
        readers.add(new PassReader(pass, offset, whole));
        offset += pass.inflatedBytes(stored);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  static long memory(DataChunks.Run run, PngPixels pixels) {
    PngHeader stored = pixels.header();
    long rows = Pass.of(stored).size() * (3L * stored.bytesFor(stored.width()) + INFLATER_BYTES);
    long expansion = 4L * stored.width() + pixels.shape().rowBytes();
    return rows
        + expansion
        + (inflatesWhole(run, pixels) ? inflatedBytes(stored) + run.length() : 0);
  }

  private static long inflatedBytes(PngHeader stored) {
    return Pass.of(stored).stream().mapToLong(pass -> pass.inflatedBytes(stored)).sum();
  }

  private static boolean inflatesWhole(DataChunks.Run run, PngPixels pixels) {
    return !pixels.isApples()
        && Zlib.takesWhole(Math.max(inflatedBytes(pixels.header()), run.length()));
  }

  /** Returns null for data with any flaw, which streaming then forgives or names. */
  private byte @Nullable [] inflateWhole() {
    int inflatedBytes = (int) inflatedBytes(stored);
    byte[] packed = context.scratch().bytes((int) run.length() + 1);
    byte[] inflated = context.scratch().bytes(inflatedBytes);
    try (DataChunks data = new DataChunks(input, run)) {
      int length = data.readNBytes(packed, 0, packed.length);
      boolean sound = !data.ranOut() && Zlib.inflateWhole(packed, length, inflated, inflatedBytes);
      return sound ? inflated : null;
    } catch (IOException e) {
      return null;
    }
  }

  @Override
  public void close() {
    readers.forEach(PassReader::close);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public void read(byte[] row) {
    for (PassReader reader : readers) {
      if (reader.pass.hasRow(y) && reader.pass.stepX() == 1) {
        reader.read(row);
      } else if (reader.pass.hasRow(y)) {
        reader.read(passRow);
        scatter(reader.pass, row);
      }
    }
    if (++y == stored.height()) {
      readers.get(readers.size() - 1).finish();
    }
  }

  private void scatter(Pass pass, byte[] row) {
    int size = shape().pixelBytes();
    int from = 0;
    for (int x = pass.left(); x < stored.width(); x += pass.stepX()) {
      for (int i = x * size; i < (x + 1) * size; i++) {
        row[i] = passRow[from++];
      }
    }
  }

  private final class PassReader {
    private final Pass pass;
    private final DataChunks data = new DataChunks(input, run);
    private final InputStream inflated;
    private final boolean checked;
    private final int length;
    private final byte[] filtered;
    private byte[] above;
    private byte[] current;

    PassReader(Pass pass, long offset, byte @Nullable [] whole) {
      this.pass = pass;
      this.checked = whole != null;
      this.length = stored.bytesFor(pass.width(stored));
      this.filtered = RowFilters.newRow(length);
      this.above = RowFilters.newRow(length);
      this.current = RowFilters.newRow(length);
      this.inflated =
          whole == null
              ? Zlib.inflating(data, !pixels.isApples())
              : new ByteArrayInputStream(whole);
      try {
        inflated.skipNBytes(offset);
      } catch (IOException e) {
        close();
        throw fault(e);
      }
    }

    void read(byte[] row) {
      int filterAt = RowFilters.MARGIN - 1;
      try {
        if (inflated.readNBytes(filtered, filterAt, length + 1) <= length) {
          throw new EOFException();
        }
      } catch (IOException e) {
        throw fault(e);
      }
      int filter = filtered[filterAt] & 0xff;
      filtered[filterAt] = 0;
      RowFilters.undo(filter, filtered, above, current, stored.bytesFor(1));
      pixels.expand(current, RowFilters.MARGIN, pass.width(stored), row);
      byte[] spare = above;
      above = current;
      current = spare;
    }

    /** Reaches the checksums that follow the last row. */
    void finish() {
      if (checked) {
        return;
      }
      try {
        boolean surplus = inflated.read() >= 0;
        data.transferTo(OutputStream.nullOutputStream());
        if (surplus || data.ranOut()) {
          throw new EOFException();
        }
      } catch (EOFException e) {
        context.warnings().accept("the picture is whole, but the file does not end properly");
      } catch (IOException e) {
        throw fault(e);
      }
    }

    private ImageException fault(IOException e) {
      if (!(e instanceof EOFException)) {
        return Faults.corrupt(Format.PNG, e);
      }
      return data.ranOut()
          ? Faults.truncated(Format.PNG, input)
          : Faults.corrupt(Format.PNG, "its picture data holds too few rows");
    }

    void close() {
      try {
        inflated.close();
      } catch (IOException e) {
        throw new AssertionError("no file is held open", e);
      }
    }
  }
}
