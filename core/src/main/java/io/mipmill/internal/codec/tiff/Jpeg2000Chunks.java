package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.jpeg2000.EmbeddedCodestream;
import io.mipmill.internal.ifd.Directory;
import java.util.function.Consumer;

/** Decodes a strip or tile that is a JPEG 2000 codestream, as slide scanners write them. */
final class Jpeg2000Chunks {
  private static final int APERIO_YCBCR = 33003;
  private static final int LOSSY = 33004;
  private static final int APERIO_RGB = 33005;

  private Jpeg2000Chunks() {}

  /** Returns what decoding a chunk holds. */
  static long memory(byte[] data, ChunkGrid grid) {
    try (EmbeddedCodestream codestream = checked(data, grid, 1)) {
      return codestream.memory(grid.bits());
    }
  }

  static ChunkRows open(byte[] data, Directory page, ChunkGrid grid, int rowCount) {
    EmbeddedCodestream codestream = checked(data, grid, rowCount);
    Consumer<byte[]> rows = codestream.rows(grid.bits(), isYcc(page, codestream));
    return new ChunkRows() {
      @Override
      public void read(byte[] row) {
        rows.accept(row);
      }

      @Override
      public void close() {
        codestream.close();
      }
    };
  }

  /** Writers tell the colour model by the number of the compression, and call the page RGB. */
  private static boolean isYcc(Directory page, EmbeddedCodestream codestream) {
    return switch (page.integer(TIFF.TAG_COMPRESSION, 1)) {
      // Bio-Formats has the same number for RGB, which it leaves to the coder to transform.
      case APERIO_YCBCR -> !codestream.transformsColors();
      // libvips converts before the coder does so again. Unlike the others, it does not sign.
      case LOSSY -> !page.has(TIFF.TAG_SOFTWARE);
      case APERIO_RGB -> false;
      default ->
          PageSamples.photometric(page) == PageSamples.YCBCR && !codestream.transformsColors();
    };
  }

  /** Nothing native is held until the first row is read, so a refusal need close nothing. */
  private static EmbeddedCodestream checked(byte[] data, ChunkGrid grid, int rowCount) {
    if (grid.bits() != 8 && grid.bits() != 16) {
      throw Faults.unsupported(Format.TIFF, "JPEG 2000 data of " + grid.bits() + " bits");
    }
    var codestream = new EmbeddedCodestream(Input.of(data));
    if (!codestream.fits(grid.samples(), grid.bits())
        || codestream.width() > grid.chunkWidth()
        || codestream.width() < Math.min(grid.width(), grid.chunkWidth())
        || codestream.height() > grid.chunkHeight()
        || codestream.height() < rowCount) {
      throw Faults.corrupt(Format.TIFF, "its JPEG 2000 data does not match its tags");
    }
    return codestream;
  }
}
