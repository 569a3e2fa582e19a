package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Relabelled;
import io.mipmill.internal.codec.imageio.ImageIoDecoder;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.ifd.DirectoryWriter;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Picture;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.imageio.ImageReader;

/**
 * Reads and writes TIFF and BigTIFF. Decompression is TwelveMonkeys' and the JPEG codec's. Strips
 * and tiles are walked here, because an ImageIO reader starts a strip afresh for every band asked
 * of it: a scan stored as one strip would take either all of its memory or quadratic time.
 */
public final class Tiff {
  private Tiff() {}

  public static Decoder open(Input input, DecodeContext context) {
    Pages pages = Pages.read(input, context.warnings());
    Directory page = pages.first();
    Grid grid = Grid.of(page);
    Orientation orientation = Orientation.ofExif(page.integer(TIFF.TAG_ORIENTATION, 1));
    Compression compression = Compression.of(page);
    if (compression == Compression.JPEG
        && grid.planes() > 1
        && Samples.photometric(page) == Samples.YCBCR) {
      throw Faults.unsupported(Format.TIFF, "JPEG data in separate planes of YCbCr");
    }
    Supplier<Metadata> metadata = () -> metadata(page, context.warnings());
    if (!compression.streams(page, grid)) {
      Decoder whole = openWhole(input, pages, context);
      Header bare = whole.header();
      Header header =
          new Header(
              Format.TIFF, bare.shape(), orientation, bare.color(), bare.storage(), pages.count());
      return new Relabelled(whole, header, metadata);
    }
    Samples samples = Samples.of(page, context.warnings());
    Header header =
        new Header(
            Format.TIFF,
            samples.interpretation().shape(grid.width(), grid.height()),
            orientation,
            samples.color(),
            samples.storage(),
            pages.count());
    Chunks chunks = new Chunks(input, page, grid, context.warnings());
    return new TiffDecoder(header, metadata, samples, chunks);
  }

  private static Metadata metadata(Directory page, Consumer<String> warnings) {
    try {
      byte[] exif = DirectoryWriter.copyOf(page).toFile(List.of());
      return new Metadata(exif, page.bytes(TIFF.TAG_XMP), page.bytes(TIFF.TAG_IPTC));
    } catch (ImageException e) {
      warnings.accept("the metadata is damaged and is left out");
      return Metadata.NONE;
    }
  }

  /** Leaves a rare layout to TwelveMonkeys' whole reader. */
  private static Decoder openWhole(Input input, Pages pages, DecodeContext context) {
    if (!pages.startsFile()) {
      throw Faults.unsupported(Format.TIFF, "a preview before a picture of this rare kind");
    }
    Directory page = pages.first();
    // The reader pads JPEG data that is cut short with grey.
    boolean located = page.has(TIFF.TAG_STRIP_OFFSETS) || page.has(TIFF.TAG_TILE_OFFSETS);
    if (located
        && EnumSet.of(Compression.JPEG, Compression.OLD_JPEG).contains(Compression.of(page))) {
      new Chunks(input, page, Grid.of(page), context.warnings()).checkWhole();
    }
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
    return ImageIoDecoder.open(Format.TIFF, reader, input, context);
  }

  public static byte[] encode(Picture picture, Encoding encoding) {
    return TiffEncoder.encode(picture, encoding);
  }
}
