package io.mipmill.internal.texture;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.pyramid.FileBody;
import io.mipmill.internal.pyramid.PyramidWriter;
import io.mipmill.internal.pyramid.TileGrid;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Writes a MIP chain of 8-bit RGBA as one texture. Each level comes as a single tile. */
public final class TextureWriter implements PyramidWriter {
  private static final long LONGEST_FILE = Integer.MAX_VALUE - 1024L;

  private final byte[] file;
  private final List<Texels> levels = new ArrayList<>();
  private final Style style;

  /**
   * How a GPU will use a texture.
   *
   * @param srgb whether it holds colours, and not data
   * @param wraps whether it repeats
   * @param alphaTest the alpha below which texels are discarded, or 0 if they are blended
   */
  public record Style(boolean srgb, boolean wraps, double alphaTest) {}

  public TextureWriter(Format format, List<TileGrid> grids, Style style) {
    this.style = style;
    TextureContainer container = format == Format.KTX2 ? new Ktx2() : new Dds();
    int at = container.headerLength(grids.size());
    this.file = new byte[Math.toIntExact(at + texelBytes(grids))];
    int end = file.length;
    for (TileGrid grid : grids) {
      int length = Texels.BYTES * grid.width() * grid.height();
      end -= length;
      levels.add(
          new Texels(file, container.smallestFirst() ? end : at, grid.width(), grid.height()));
      at += length;
    }
    container.writeHeader(ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN), levels, style.srgb);
  }

  /** Returns an upper estimate of the bytes that a writer holds, or throws if it cannot be made. */
  public static double memory(List<TileGrid> grids) {
    return texelBytes(grids) + (Integer.BYTES + 1.0) * grids.get(0).tilePixels();
  }

  private static long texelBytes(List<TileGrid> grids) {
    long bytes = Texels.BYTES * grids.stream().mapToLong(TileGrid::tilePixels).sum();
    if (bytes > LONGEST_FILE) {
      throw new ImageException(
          Reason.TOO_LARGE, "the texture would take " + bytes + " bytes; the most is 2 GiB");
    }
    return bytes;
  }

  @Override
  public void accept(int level, int column, int row, Picture tile) {
    Shape shape = tile.shape();
    for (int y = 0; y < shape.height(); y++) {
      int out = levels.get(level).at(y * shape.width());
      Pixels.copy(tile.samples(), y * shape.rowBytes(), shape, 0, file, out, Layout.RGBA);
    }
  }

  @Override
  public FileBody finish() {
    for (int level = 0; level < levels.size(); level++) {
      ColorBleed.apply(levels.get(level), levels.get(Math.max(0, level - 1)), style.wraps);
    }
    if (style.alphaTest > 0) {
      AlphaCoverage coverage = new AlphaCoverage(levels.get(0), style.alphaTest);
      levels.stream().skip(1).forEach(coverage::restore);
    }
    return FileBody.of(file);
  }
}
