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
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import javax.imageio.ImageReader;

/**
 * Reads and writes TIFF and BigTIFF. Strips and tiles are walked here, because an ImageIO reader
 * starts a strip afresh for every band asked of it: a scan stored as one strip would take either
 * all of its memory or quadratic time.
 */
public final class Tiff {
  private static final Set<Integer> DENSITIES =
      Set.of(TIFF.TAG_X_RESOLUTION, TIFF.TAG_Y_RESOLUTION, TIFF.TAG_RESOLUTION_UNIT);

  private Tiff() {}

  public static Decoder open(Input input, DecodeContext context) {
    Pages pages = Pages.read(input, context.warnings());
    Directory page = pages.first();
    ChunkGrid grid = ChunkGrid.of(page);
    Orientation orientation = Orientation.ofExif(page.integer(TIFF.TAG_ORIENTATION, 1));
    Scheme compression = Scheme.of(page);
    if ((compression == Scheme.JPEG || compression == Scheme.JPEG_2000)
        && grid.planes() > 1
        && PageSamples.photometric(page) == PageSamples.YCBCR) {
      throw Faults.unsupported(Format.TIFF, "JPEG data in separate planes of YCbCr");
    }
    double aspect = PixelAspect.of(page, grid);
    Supplier<Metadata> metadata = () -> metadata(page, aspect, context.warnings());
    if (!compression.streams(page, grid)) {
      Decoder whole = openWhole(input, pages, context);
      Header bare = whole.header();
      Header header =
          new Header(
              Format.TIFF,
              bare.shape(),
              orientation,
              bare.color(),
              bare.storage(),
              pages.count(),
              aspect);
      return new Relabelled(whole, header, metadata);
    }
    PageSamples samples = PageSamples.of(page, grid, context);
    Header header =
        new Header(
            Format.TIFF,
            samples.interpretation().shape(grid.width(), grid.height()),
            orientation,
            samples.color(),
            samples.storage(),
            pages.count(),
            aspect);
    Chunks chunks = new Chunks(input, page, grid, context.warnings());
    return new TiffDecoder(header, metadata, samples, chunks, context);
  }

  private static Metadata metadata(Directory page, double aspect, Consumer<String> warnings) {
    // An output has square pixels, so densities that say otherwise must not follow it.
    IntPredicate holds = tag -> aspect == 1 || !DENSITIES.contains(tag);
    try {
      byte[] exif = DirectoryWriter.copyOf(page, holds, tag -> true).toFile(List.of());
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
    if (located && EnumSet.of(Scheme.JPEG, Scheme.OLD_JPEG).contains(Scheme.of(page))) {
      new Chunks(input, page, ChunkGrid.of(page), context.warnings()).checkWhole();
    }
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
    return ImageIoDecoder.open(Format.TIFF, reader, input, context);
  }

  public static byte[] encode(Picture picture, Encoding encoding) {
    return TiffEncoder.encode(picture, encoding);
  }
}
