package io.mipmill.internal.codec.tiff;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.codec.sample.Interpretation;
import io.mipmill.internal.codec.sample.Palette;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Streams the rows of a page. */
final class TiffDecoder implements Decoder, Paletted {
  private final Header header;
  private final Supplier<Metadata> metadata;
  private final Samples samples;
  private final Chunks chunks;
  private final Grid grid;
  private final List<Plane> planes = new ArrayList<>();

  TiffDecoder(Header header, Supplier<Metadata> metadata, Samples samples, Chunks chunks) {
    this.header = header;
    this.metadata = metadata;
    this.samples = samples;
    this.chunks = chunks;
    this.grid = chunks.grid();
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Metadata metadata() {
    return metadata.get();
  }

  @Override
  public long memory(int eighths) {
    long rows = 2L * grid.planeRowBytes() + 10L * grid.width() * samples.count();
    return rows + grid.planes() * Plane.memory(chunks);
  }

  @Override
  public RowReader rows(int eighths) {
    return start(samples.interpretation());
  }

  @Override
  public RowReader indices() {
    return start(Palette.INDICES);
  }

  private RowReader start(Interpretation meaning) {
    close();
    chunks.checkWhole();
    for (int i = 0; i < grid.planes(); i++) {
      planes.add(new Plane(chunks, i));
    }
    return new Rows(meaning);
  }

  @Override
  public void close() {
    try {
      for (Plane plane : planes) {
        plane.close();
      }
      planes.clear();
    } catch (IOException e) {
      throw new AssertionError("no file is held open", e);
    }
  }

  private final class Rows implements RowReader {
    private final byte[] stored = new byte[grid.planeRowBytes()];
    private final int[] pixels = new int[grid.width() * samples.count()];
    private final int[] channel = new int[grid.width()];
    private final Interpretation meaning;

    Rows(Interpretation meaning) {
      this.meaning = meaning;
    }

    @Override
    public Shape shape() {
      return meaning.shape(grid.width(), grid.height());
    }

    @Override
    public void read(byte[] row) {
      if (planes.size() == 1) {
        fetch(0);
        if (samples.areFinal()) {
          System.arraycopy(stored, 0, row, 0, shape().rowBytes());
          return;
        }
        samples.unpack(stored, pixels.length, pixels);
      } else {
        interleavePlanes();
      }
      meaning.toRow(pixels, grid.width(), row);
    }

    private void interleavePlanes() {
      int count = planes.size();
      for (int plane = 0; plane < count; plane++) {
        fetch(plane);
        samples.unpack(stored, channel.length, channel);
        for (int x = 0; x < channel.length; x++) {
          pixels[x * count + plane] = channel[x];
        }
      }
    }

    private void fetch(int plane) {
      try {
        planes.get(plane).read(stored);
      } catch (ImageException | UncheckedIOException e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        // The decompressors meet bad data with unchecked exceptions too.
        throw Faults.corrupt(Format.TIFF, e);
      }
    }
  }
}
