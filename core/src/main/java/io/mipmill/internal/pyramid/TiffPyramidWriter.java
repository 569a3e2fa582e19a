package io.mipmill.internal.pyramid;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.codec.tiff.TiffEncoder;
import io.mipmill.internal.ifd.DirectoryWriter;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/**
 * Writes a tiled TIFF with a directory for each level, in the order of a Cloud Optimized GeoTIFF:
 * all directories, then the tiles from the smallest level to the largest.
 */
public final class TiffPyramidWriter implements PyramidWriter {
  private static final long LONGEST_CLASSIC = 0xffff_ffffL;
  private static final int REDUCED_RESOLUTION = 1;
  private static final int COMPRESSION_JPEG = 7;
  private static final int YCBCR = 6;

  private final List<TileGrid> levels;
  private final Shape tileShape;
  private final Encoding encoding;
  private final long longestClassic;
  private final TileEncoder jpeg;
  private final ByteOrder order;
  private final TileSpool.Piece[][] tiles;
  private final Scratch scratch = new Scratch();
  private final TileSpool spool;

  /**
   * @param form gives the layout and depth of the tiles
   * @param encoding JPEG for tiles of that compression, or TIFF for Deflate
   */
  public TiffPyramidWriter(List<TileGrid> levels, Shape form, Encoding encoding) {
    this(levels, form, encoding, LONGEST_CLASSIC);
  }

  TiffPyramidWriter(List<TileGrid> levels, Shape form, Encoding encoding, long longestClassic) {
    this.levels = levels;
    this.tileShape = form.withSize(levels.get(0).tile(), levels.get(0).tile());
    this.encoding = encoding;
    this.longestClassic = longestClassic;
    this.jpeg =
        new TileEncoder(
            new Encoding(
                Format.JPEG,
                encoding.quality(),
                /* lossless= */ false,
                /* depth= */ 8,
                OptionalInt.empty(),
                /* progressive= */ false,
                encoding.fullChroma(),
                null,
                Metadata.NONE));
    this.order = TiffEncoder.describe(tileShape, encoding).order();
    this.tiles =
        levels.stream()
            .map(grid -> new TileSpool.Piece[Math.multiplyExact(grid.columns(), grid.rows())])
            .toArray(TileSpool.Piece[][]::new);
    this.spool = new TileSpool();
  }

  @Override
  public void accept(int level, int column, int row, Picture tile) {
    Picture whole = tile.shape().equals(tileShape) ? tile : padded(tile);
    byte[] packed = isJpeg() ? jpeg.encode(whole) : deflated(whole);
    tiles[level][row * levels.get(level).columns() + column] = spool.append(packed);
    scratch.reclaim();
  }

  private boolean isJpeg() {
    return encoding.format() == Format.JPEG;
  }

  /**
   * TIFF's tiles are all of one size. The edge is repeated, since a JPEG would ring beside black.
   */
  private Picture padded(Picture tile) {
    Shape shape = tile.shape();
    int rowBytes = tileShape.rowBytes();
    int pixel = shape.pixelBytes();
    byte[] samples = scratch.bytes((int) tileShape.bytes());
    for (int y = 0; y < shape.height(); y++) {
      System.arraycopy(
          tile.samples(), y * shape.rowBytes(), samples, y * rowBytes, shape.rowBytes());
      for (int at = y * rowBytes + shape.rowBytes(); at < (y + 1) * rowBytes; at++) {
        samples[at] = samples[at - pixel];
      }
    }
    for (int y = shape.height(); y < tileShape.height(); y++) {
      System.arraycopy(samples, (y - 1) * rowBytes, samples, y * rowBytes, rowBytes);
    }
    return new Picture(tileShape, samples);
  }

  private byte[] deflated(Picture tile) {
    Zlib.Rows rows =
        (y, into, offset) ->
            TiffEncoder.store(tile, y, ByteBuffer.wrap(into).position(offset).order(order));
    return Zlib.deflate(rows, tileShape.height(), tileShape.rowBytes(), Zlib.THOROUGH, scratch);
  }

  @Override
  public FileBody finish() {
    long data = spool.length();
    boolean big = DirectoryWriter.headLength(pages(0), false) + data > longestClassic;
    byte[] head = DirectoryWriter.head(pages(DirectoryWriter.headLength(pages(0), big)), big);
    List<TileSpool.Piece> pieces = new ArrayList<>(List.of(spool.append(head)));
    for (int level = levels.size() - 1; level >= 0; level--) {
      pieces.addAll(Arrays.asList(tiles[level]));
    }
    return new FileBody(head.length + data, () -> spool.read(pieces));
  }

  /** Returns the directories for tiles that start at this position; at 0, only to be measured. */
  private List<DirectoryWriter> pages(long start) {
    DirectoryWriter[] pages = new DirectoryWriter[levels.size()];
    long position = start;
    for (int level = pages.length - 1; level >= 0; level--) {
      long[] lengths = Arrays.stream(tiles[level]).mapToLong(TileSpool.Piece::length).toArray();
      long[] positions = new long[lengths.length];
      for (int i = 0; start > 0 && i < positions.length; i++) {
        positions[i] = position;
        position += lengths[i];
      }
      pages[level] = page(level);
      pages[level].putOffsets(TIFF.TAG_TILE_OFFSETS, positions);
      pages[level].putOffsets(TIFF.TAG_TILE_BYTE_COUNTS, lengths);
    }
    return List.of(pages);
  }

  private DirectoryWriter page(int level) {
    TileGrid grid = levels.get(level);
    DirectoryWriter page =
        TiffEncoder.describe(tileShape.withSize(grid.width(), grid.height()), encoding);
    page.putLongs(TIFF.TAG_SUBFILE_TYPE, level == 0 ? 0 : REDUCED_RESOLUTION);
    page.putLongs(TIFF.TAG_TILE_WIDTH, grid.tile());
    page.putLongs(TIFF.TAG_TILE_HEIGTH, grid.tile());
    if (isJpeg()) {
      page.putShorts(TIFF.TAG_COMPRESSION, COMPRESSION_JPEG);
      page.remove(TIFF.TAG_PREDICTOR);
      if (tileShape.layout().hasColor()) {
        int step = encoding.fullChroma() ? 1 : 2;
        page.putShorts(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, YCBCR);
        page.putShorts(TIFF.TAG_YCBCR_SUB_SAMPLING, step, step);
        page.putRationals(
            TIFF.TAG_REFERENCE_BLACK_WHITE, 0, 1, 255, 1, 128, 1, 255, 1, 128, 1, 255, 1);
      }
    }
    return page;
  }

  @Override
  public void close() {
    spool.close();
  }
}
