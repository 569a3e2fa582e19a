package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.ifd.DirectoryWriter;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes a TIFF in deflated strips. Only 8-bit samples are differenced first, because the JDK's
 * reader refuses a predictor at 16 bits.
 */
public final class TiffEncoder {
  private static final int STRIP_BYTES = 256 << 10;
  private static final int DEFLATE = 8;
  private static final int STRAIGHT_ALPHA = 2;

  private TiffEncoder() {}

  static byte[] encode(Picture picture, Encoding encoding) {
    Shape shape = picture.shape();
    DirectoryWriter page = describe(shape, encoding);
    int stripRows = Math.min(shape.height(), Math.max(1, STRIP_BYTES / shape.rowBytes()));
    List<byte[]> strips = strips(picture, stripRows, page.order());
    int[] lengths = strips.stream().mapToInt(strip -> strip.length).toArray();
    int[] positions = new int[lengths.length];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = i == 0 ? DirectoryWriter.HEADER_BYTES : positions[i - 1] + lengths[i - 1];
    }
    page.putLongs(TIFF.TAG_ROWS_PER_STRIP, stripRows);
    page.putLongs(TIFF.TAG_STRIP_OFFSETS, positions);
    page.putLongs(TIFF.TAG_STRIP_BYTE_COUNTS, lengths);
    return page.toFile(strips);
  }

  /** Returns a page with all but the places of its strips or tiles. */
  public static DirectoryWriter describe(Shape shape, Encoding encoding) {
    byte[] exif = encoding.metadata().exif();
    // EXIF is itself a TIFF directory, to which the fields of the picture are added.
    DirectoryWriter page =
        exif == null
            ? new DirectoryWriter(ByteOrder.LITTLE_ENDIAN)
            : DirectoryWriter.copyOf(Directory.ofBlock(exif));
    page.putBytes(TIFF.TAG_ICC_PROFILE, TIFF.TYPE_UNDEFINED, encoding.profile());
    page.putBytes(TIFF.TAG_XMP, TIFF.TYPE_BYTE, encoding.metadata().xmp());
    page.putBytes(TIFF.TAG_IPTC, TIFF.TYPE_UNDEFINED, encoding.metadata().iptc());
    Layout layout = shape.layout();
    int[] depths = new int[layout.channels()];
    Arrays.fill(depths, shape.depth());
    page.putLongs(TIFF.TAG_IMAGE_WIDTH, shape.width());
    page.putLongs(TIFF.TAG_IMAGE_HEIGHT, shape.height());
    page.putShorts(TIFF.TAG_BITS_PER_SAMPLE, depths);
    page.putShorts(TIFF.TAG_SAMPLES_PER_PIXEL, layout.channels());
    page.putShorts(
        TIFF.TAG_PHOTOMETRIC_INTERPRETATION,
        layout.hasColor() ? PageSamples.RGB : PageSamples.BLACK_IS_ZERO);
    page.putShorts(TIFF.TAG_PLANAR_CONFIGURATION, 1);
    page.putShorts(TIFF.TAG_COMPRESSION, DEFLATE);
    if (shape.depth() == 8) {
      page.putShorts(TIFF.TAG_PREDICTOR, Predictor.HORIZONTAL);
    }
    if (layout.hasAlpha()) {
      page.putShorts(TIFF.TAG_EXTRA_SAMPLES, STRAIGHT_ALPHA);
    }
    return page;
  }

  private static List<byte[]> strips(Picture picture, int stripRows, ByteOrder order) {
    Shape shape = picture.shape();
    Scratch scratch = new Scratch();
    List<byte[]> strips = new ArrayList<>();
    for (int y = 0; y < shape.height(); y += stripRows) {
      int top = y;
      Zlib.Rows rows =
          (row, into, offset) ->
              store(picture, top + row, ByteBuffer.wrap(into).position(offset).order(order));
      strips.add(
          Zlib.deflate(
              rows,
              Math.min(stripRows, shape.height() - top),
              shape.rowBytes(),
              Zlib.THOROUGH,
              scratch));
      scratch.reclaim();
    }
    return strips;
  }

  /** Puts one row as a page from {@link #describe} holds it, before it is deflated. */
  public static void store(Picture picture, int y, ByteBuffer into) {
    Shape shape = picture.shape();
    ByteBuffer row =
        ByteBuffer.wrap(picture.samples()).slice(y * shape.rowBytes(), shape.rowBytes());
    int step = shape.pixelBytes();
    if (shape.depth() == 8) {
      for (int i = 0; i < row.limit(); i++) {
        into.put((byte) (row.get(i) - (i < step ? 0 : row.get(i - step))));
      }
    } else {
      for (int i = 0; i < row.limit(); i += 2) {
        into.putShort(row.getShort(i));
      }
    }
  }
}
