package io.mipmill.internal.codec.png;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;

/** Writes a PNG. */
final class PngEncoder {
  private final List<byte[]> parts = new ArrayList<>(List.of(Chunk.SIGNATURE));

  private PngEncoder() {}

  static byte[] encode(Picture picture, Encoding encoding, Scratch scratch) {
    Shape shape = picture.shape();
    PngEncoder file = new PngEncoder();
    if (picture.storage() instanceof SampleType.Indexed indexed && shape.depth() == 8) {
      IndexedRows rows = new IndexedRows(picture, indexed.palette());
      file.begin(rows.header(), encoding);
      file.add("PLTE", rows.colors());
      if (rows.opacities().length > 0) {
        file.add("tRNS", rows.opacities());
      }
      int rowBytes = 1 + rows.header().bytesFor(shape.width());
      int level =
          encoding.effort().isPresent()
              ? DirectRows.level(encoding.effort().getAsInt(), shape.height(), rowBytes)
              : Zlib.THOROUGH;
      return file.end(Zlib.deflate(rows, shape.height(), rowBytes, level, scratch));
    }
    Layout layout = shape.layout();
    int type =
        (layout.hasColor() ? PngHeader.COLOR : 0) | (layout.hasAlpha() ? PngHeader.ALPHA : 0);
    PngHeader header = new PngHeader(shape.width(), shape.height(), shape.depth(), type, false);
    file.begin(header, encoding);
    return file.end(DirectRows.deflate(picture, encoding.effort(), scratch));
  }

  private void begin(PngHeader header, Encoding encoding) {
    add("IHDR", header.toBytes());
    byte[] profile = encoding.profile();
    if (profile != null) {
      add("iCCP", "ICC profile\0\0".getBytes(ISO_8859_1), Zlib.deflate(profile));
    }
    byte[] exif = encoding.metadata().exif();
    if (exif != null) {
      add("eXIf", exif);
    }
    byte[] xmp = encoding.metadata().xmp();
    if (xmp != null) {
      // Four zeros: not compressed, no method, no language, no translated keyword.
      add("iTXt", PngFile.XMP_KEYWORD, new byte[4], xmp);
    }
  }

  private byte[] end(byte[] data) {
    add("IDAT", data);
    add("IEND");
    ByteBuffer file = ByteBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(file::put);
    return file.array();
  }

  private void add(String type, byte[]... data) {
    int length = Arrays.stream(data).mapToInt(part -> part.length).sum();
    parts.add(ByteBuffer.allocate(8).putInt(length).put(type.getBytes(ISO_8859_1)).array());
    CRC32 checksum = Chunk.checksum(type);
    for (byte[] part : data) {
      checksum.update(part);
      parts.add(part);
    }
    parts.add(ByteBuffer.allocate(4).putInt((int) checksum.getValue()).array());
  }
}
