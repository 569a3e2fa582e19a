package io.mipmill.internal.codec.jpeg2000;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Decodes regions of a picture from the top down, a band of rows at a time. A band is a row of
 * tiles if they are small; large tiles stay open and give one area after another.
 */
final class TileBands implements AutoCloseable {
  /** The most samples that OpenJPEG decodes at a time. */
  private static final long AREA_SAMPLES = 8 << 20;

  /** The most samples in a row of whole tiles. */
  private static final long BAND_SAMPLES = 64 << 20;

  private static final int LEAST_ROWS = 16;

  /** OpenJPEG holds a sample as an int in a code-block, in the transform and in the result. */
  private static final int BYTES_A_SAMPLE = 14;

  /** Its records of a code-block, with a share of those of its precinct. */
  private static final int BYTES_A_BLOCK = 600;

  private static final int BYTES_A_TILE = 256 << 10;

  /** Turns interleaved samples, which it may overwrite, into part of a row. */
  interface Painter {
    void paint(int[] samples, int width, byte[] row);
  }

  private final Codestream codestream;
  private final List<Integer> channels;
  private final int reduction;
  private final Map<Integer, TileDecoder> open = new HashMap<>();

  /** Decodes these components, in this order, without so many of the finest levels. */
  TileBands(Codestream codestream, List<Integer> channels, int reduction) {
    this.codestream = codestream;
    this.channels = channels;
    this.reduction = reduction;
  }

  private long samplesInRow(int width) {
    return (long) ((width >> reduction) + 1) * codestream.components().size();
  }

  private int tileRows() {
    return (codestream.tileHeight() >> reduction) + 1;
  }

  private boolean takesWholeTiles() {
    return samplesInRow(codestream.tileWidth()) * tileRows() <= AREA_SAMPLES
        && samplesInRow(codestream.area().width) * tileRows() <= BAND_SAMPLES;
  }

  private int bandRows() {
    long fitting = Math.max(LEAST_ROWS, AREA_SAMPLES / samplesInRow(codestream.area().width));
    return takesWholeTiles() ? tileRows() : (int) Math.min(tileRows(), fitting);
  }

  /** Returns the most bytes that are held while the whole picture is read in this form. */
  long memory(int pixelBytes) {
    int width = codestream.tileWidth();
    double blocks =
        codestream.styles().stream()
            .mapToDouble(
                style ->
                    style.blocks(width, codestream.tileHeight())
                        * (1 + Math.min(style.layers(), 100) / 20.0))
            .max()
            .orElse(0);
    long data =
        IntStream.range(0, codestream.tilesAcross() * codestream.tilesDown())
            .mapToLong(codestream::lengthAlone)
            .max()
            .orElse(0);
    double tile =
        BYTES_A_TILE
            + (double) data
            + BYTES_A_BLOCK * blocks * codestream.components().size()
            + (double) BYTES_A_SAMPLE * samplesInRow(width) * bandRows();
    double band = ((codestream.area().width >> reduction) + 1.0) * (bandRows() + 16.0) * pixelBytes;
    return (long) Math.min(1e18, band + tile * (takesWholeTiles() ? 1 : codestream.tilesAcross()));
  }

  /** Returns the rows of a region of the grid. The layout and the depth are the painter's. */
  RowReader rows(Rectangle region, Shape form, Painter painter) {
    Rectangle wanted = TileDecoder.reduced(region, reduction);
    Consumer<byte[]> lines = lines(region, form.pixelBytes(), painter);
    return new RowReader() {
      @Override
      public Shape shape() {
        return form.withSize(wanted.width, wanted.height);
      }

      @Override
      public void read(byte[] row) {
        lines.accept(row);
      }
    };
  }

  /** The same for pixels of any number of samples. */
  Consumer<byte[]> lines(Rectangle region, int pixelBytes, Painter painter) {
    return new Rows(region, pixelBytes, painter)::read;
  }

  private final class Rows {
    private final Rectangle region;
    private final Rectangle wanted;
    private final int pixelBytes;
    private final int rowBytes;
    private final Painter painter;
    private final byte[] band;
    private final int[] samples;
    private final byte[] part;
    private int top;
    private int bottom;
    private int y;

    Rows(Rectangle region, int pixelBytes, Painter painter) {
      this.region = region;
      this.wanted = TileDecoder.reduced(region, reduction);
      this.pixelBytes = pixelBytes;
      this.painter = painter;
      long bytes = (long) Math.min(bandRows(), wanted.height) * wanted.width * pixelBytes;
      if (bytes > Integer.MAX_VALUE / 4) {
        throw new ImageException(Reason.TOO_LARGE, "the rows of this picture are too long");
      }
      this.rowBytes = wanted.width * pixelBytes;
      this.band = new byte[(int) bytes];
      int widest = Math.min(wanted.width, (codestream.tileWidth() >> reduction) + 1);
      this.samples = new int[widest * channels.size()];
      this.part = new byte[widest * pixelBytes];
      this.bottom = wanted.y;
      this.y = wanted.y;
    }

    void read(byte[] row) {
      if (y == bottom) {
        decodeBand();
      }
      System.arraycopy(band, (y++ - top) * rowBytes, row, 0, rowBytes);
    }

    private void decodeBand() {
      int first = codestream.tileAt(region.x, y << reduction);
      int last = codestream.tileAt(region.x + region.width - 1, y << reduction);
      closeAllBut(first, last);
      Rectangle tiles = TileDecoder.reduced(codestream.tile(first), reduction);
      top = y;
      bottom =
          Math.min(top + bandRows(), Math.min(tiles.y + tiles.height, wanted.y + wanted.height));
      for (int index = first; index <= last; index++) {
        Rectangle area =
            TileDecoder.reduced(codestream.tile(index), reduction)
                .intersection(new Rectangle(wanted.x, top, wanted.width, bottom - top));
        if (takesWholeTiles()) {
          closeAllBut(index, index);
        }
        if (!area.isEmpty()) {
          copy(
              open.computeIfAbsent(index, tile -> new TileDecoder(codestream, tile, reduction)),
              area);
        }
      }
    }

    private void copy(TileDecoder tile, Rectangle area) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("interrupted while decoding");
      }
      tile.decode(area);
      for (int line = area.y; line < area.y + area.height; line++) {
        for (int i = 0; i < channels.size(); i++) {
          tile.read(channels.get(i), area.x, line, area.width, samples, i, channels.size());
        }
        painter.paint(samples, area.width, part);
        int at = (line - top) * rowBytes + (area.x - wanted.x) * pixelBytes;
        System.arraycopy(part, 0, band, at, area.width * pixelBytes);
      }
    }
  }

  private void closeAllBut(int first, int last) {
    for (int index : List.copyOf(open.keySet())) {
      if (index < first || index > last) {
        Objects.requireNonNull(open.remove(index)).close();
      }
    }
  }

  @Override
  public void close() {
    closeAllBut(0, -1);
  }
}
