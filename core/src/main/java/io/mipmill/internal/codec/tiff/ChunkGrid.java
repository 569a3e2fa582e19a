package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.pixel.ImageException;
import java.util.Arrays;

/**
 * How a page is cut into chunks: tiles, or strips, which are tiles as wide as the page.
 *
 * @param planes the separately stored planes
 * @param samples the samples of one pixel in one plane
 */
record ChunkGrid(
    int width, int height, int chunkWidth, int chunkHeight, int planes, int samples, int bits) {
  private static final int MOST_SAMPLES = 512;
  private static final int LONGEST_ROW = 1 << 28;
  private static final int MOST_PADDING = 1 << 27;

  static ChunkGrid of(Directory page) {
    int width = page.integer(TIFF.TAG_IMAGE_WIDTH, 0);
    int height = page.integer(TIFF.TAG_IMAGE_HEIGHT, 0);
    Faults.checkExtent(Format.TIFF, width, height);
    int samples = page.integer(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    int bits = page.integer(TIFF.TAG_BITS_PER_SAMPLE, 1);
    if (samples < 1 || samples > MOST_SAMPLES || bits < 1 || bits > Long.SIZE) {
      throw Faults.unsupported(Format.TIFF, samples + " samples of " + bits + " bits");
    }
    if (Arrays.stream(page.numbers(TIFF.TAG_BITS_PER_SAMPLE, samples)).anyMatch(b -> b != bits)) {
      throw Faults.unsupported(Format.TIFF, "channels of different depths");
    }
    int stripRows = page.integer(TIFF.TAG_ROWS_PER_STRIP, 0);
    int chunkWidth = page.integer(TIFF.TAG_TILE_WIDTH, width);
    int chunkHeight =
        page.integer(TIFF.TAG_TILE_HEIGTH, stripRows == 0 ? height : Math.min(height, stripRows));
    Faults.checkExtent(Format.TIFF, chunkWidth, chunkHeight);
    if (Bits.bytesFor(((long) width + chunkWidth) * samples, Math.max(bits, 32)) > LONGEST_ROW) {
      throw new ImageException(Reason.TOO_LARGE, "the rows of this TIFF are too long");
    }
    int planes = page.integer(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2 ? samples : 1;
    ChunkGrid grid =
        new ChunkGrid(width, height, chunkWidth, chunkHeight, planes, samples / planes, bits);
    if (grid.across() > 1 && (long) chunkWidth * grid.samples * bits % 8 != 0) {
      throw Faults.corrupt(Format.TIFF, "its tiles are " + chunkWidth + " pixels wide");
    }
    // Padding is decoded like pixels, but no limit counts it.
    if ((chunkWidth - 4L * width) * height > MOST_PADDING) {
      throw Faults.corrupt(Format.TIFF, "its tiles are far wider than its picture");
    }
    return grid;
  }

  int across() {
    return (width + chunkWidth - 1) / chunkWidth;
  }

  int down() {
    return (height + chunkHeight - 1) / chunkHeight;
  }

  long chunks() {
    return (long) across() * down() * planes;
  }

  int chunkRowBytes() {
    return (int) Bits.bytesFor((long) chunkWidth * samples, bits);
  }

  /** Returns the length of a row of one plane, with the padding of its last tile. */
  int planeRowBytes() {
    return across() * chunkRowBytes();
  }
}
