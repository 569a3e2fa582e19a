package io.mipmill.internal.codec.tiff;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.codec.sample.ColorChannels;
import io.mipmill.internal.codec.sample.ColorTable;
import io.mipmill.internal.codec.sample.Interpretation;
import io.mipmill.internal.codec.sample.Levels;
import io.mipmill.internal.codec.sample.RangedRows;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Streams the rows of a page. Where its values decide their range, it is read twice. */
final class TiffDecoder implements Decoder, Paletted {
  private final Header header;
  private final Supplier<Metadata> metadata;
  private final PageSamples samples;
  private final Chunks chunks;
  private final DecodeContext context;
  private final ChunkGrid grid;
  private final int planeCount;
  private final List<Plane> planes = new ArrayList<>();

  TiffDecoder(
      Header header,
      Supplier<Metadata> metadata,
      PageSamples samples,
      Chunks chunks,
      DecodeContext context) {
    this.header = header;
    this.metadata = metadata;
    this.samples = samples;
    this.chunks = chunks;
    this.context = context;
    this.grid = chunks.grid();
    this.planeCount = Math.min(grid.planes(), samples.count());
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
    long rows = 2L * grid.planeRowBytes() + 26L * grid.width() * samples.count();
    return rows + planeCount * Plane.memory(chunks);
  }

  @Override
  public RowReader rows(int eighths) {
    Levels levels = samples.levels();
    if (!(samples.interpretation() instanceof ColorChannels channels)) {
      return new StoredRows(samples.interpretation());
    }
    RowReader rows = levels.areStored() ? new StoredRows(channels) : mapped(channels, levels);
    boolean plain = channels.model().toSrgb() == null && !channels.inverted();
    return levels.areStored() && plain
        ? RangedRows.watched(rows, (1 << grid.bits()) - 1, levels.noData(), context)
        : rows;
  }

  @Override
  public RowReader indices() {
    return new StoredRows(ColorTable.INDICES);
  }

  private RowReader mapped(ColorChannels channels, Levels levels) {
    Levels.Mapping mapping =
        levels.choose(
            header.shape().pixels() * channels.model().channels(),
            survey -> {
              Values all = new Values();
              for (int y = 0; y < grid.height(); y++) {
                if (Thread.currentThread().isInterrupted()) {
                  throw new CancellationException("interrupted while reading");
                }
                survey.add(all.next(), channels);
              }
            },
            context.warnings());
    Values values = new Values();
    int[] pixels = new int[grid.width() * samples.count()];
    return new RowReader() {
      @Override
      public Shape shape() {
        return header.shape();
      }

      @Override
      public void read(byte[] row) {
        mapping.apply(values.next(), channels, pixels);
        channels.toRow(pixels, grid.width(), row);
      }
    };
  }

  /** Starts at the top, and returns an array for a row of one plane. */
  private byte[] start() {
    close();
    chunks.checkWhole();
    for (int i = 0; i < planeCount; i++) {
      planes.add(new Plane(chunks, i));
    }
    return new byte[grid.planeRowBytes()];
  }

  private void fetch(int plane, byte[] stored) {
    try {
      planes.get(plane).read(stored);
    } catch (ImageException | UncheckedIOException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The decompressors meet bad data with unchecked exceptions too.
      throw Faults.corrupt(Format.TIFF, e);
    }
  }

  @Override
  public void close() {
    try {
      for (Plane plane : planes) {
        plane.close();
      }
    } catch (IOException alreadyReported) {
      // No file is held open: a decompressor only repeats the fault that stopped it.
    }
    planes.clear();
  }

  /** Rows of indices, or of shades that fill their bits. */
  private final class StoredRows implements RowReader {
    private final byte[] stored = start();
    private final int[] pixels = new int[grid.width() * samples.count()];
    private final int[] channel = new int[grid.width()];
    private final Interpretation meaning;

    StoredRows(Interpretation meaning) {
      this.meaning = meaning;
    }

    @Override
    public Shape shape() {
      return meaning.shape(grid.width(), grid.height());
    }

    @Override
    public void read(byte[] row) {
      if (grid.planes() == 1) {
        fetch(0, stored);
        if (samples.areFinal()) {
          System.arraycopy(stored, 0, row, 0, header.shape().rowBytes());
          return;
        }
        samples.unpack(stored, pixels);
      }
      for (int plane = 0; grid.planes() > 1 && plane < planeCount; plane++) {
        fetch(plane, stored);
        samples.unpack(stored, channel);
        for (int x = 0; x < channel.length; x++) {
          pixels[x * planeCount + plane] = channel[x];
        }
      }
      meaning.toRow(pixels, grid.width(), row);
    }
  }

  /** Rows of numbers of any type. */
  private final class Values {
    private final byte[] stored = start();
    private final double[] pixels = new double[grid.width() * samples.count()];
    private final double[] part = planeCount == 1 ? pixels : new double[grid.width()];
    private final int[] spare = new int[part.length];

    double[] next() {
      for (int plane = 0; plane < planeCount; plane++) {
        fetch(plane, stored);
        samples.levels().type().unpack(stored, spare, part);
        for (int x = 0; planeCount > 1 && x < part.length; x++) {
          pixels[x * planeCount + plane] = part[x];
        }
      }
      return pixels;
    }
  }
}
