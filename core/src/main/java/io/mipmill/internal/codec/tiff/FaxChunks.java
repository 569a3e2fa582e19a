package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.ifd.DirectoryWriter;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.List;
import javax.imageio.ImageReader;

/**
 * Decodes a strip or tile of fax data with TwelveMonkeys, whose public reader wants a file around
 * it. The chunk is held whole, at one bit a pixel.
 */
final class FaxChunks {
  private static final List<Integer> CODING =
      List.of(TIFF.TAG_COMPRESSION, TIFF.TAG_GROUP3OPTIONS, TIFF.TAG_GROUP4OPTIONS);

  private FaxChunks() {}

  static InputStream open(byte[] data, Directory page, ChunkGrid grid, int rows)
      throws IOException {
    if (grid.bits() * grid.samples() != 1) {
      throw new IOException("its fax data has more than one bit a pixel");
    }
    DirectoryWriter strip = new DirectoryWriter(ByteOrder.BIG_ENDIAN);
    CODING.forEach(tag -> strip.putLongs(tag, page.integer(tag, 0)));
    strip.putLongs(TIFF.TAG_IMAGE_WIDTH, grid.chunkWidth());
    strip.putLongs(TIFF.TAG_IMAGE_HEIGHT, rows);
    strip.putShorts(TIFF.TAG_BITS_PER_SAMPLE, 1);
    // So the reader leaves the bits as they are coded.
    strip.putShorts(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, PageSamples.BLACK_IS_ZERO);
    strip.putLongs(TIFF.TAG_STRIP_OFFSETS, DirectoryWriter.HEADER_BYTES);
    strip.putLongs(TIFF.TAG_STRIP_BYTE_COUNTS, data.length);
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
    try {
      reader.setInput(new ByteArrayImageInputStream(strip.toFile(List.of(data))));
      Raster bits = reader.read(0).getRaster();
      return new ByteArrayInputStream(((DataBufferByte) bits.getDataBuffer()).getData());
    } finally {
      reader.dispose();
    }
  }
}
