package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** Edits JPEG files byte by byte. */
final class JpegFiles {
  static final int SOF = 0xC0;
  static final int DHT = 0xC4;
  static final int SOS = 0xDA;
  static final int DQT = 0xDB;

  private JpegFiles() {}

  /** Returns the position of the first marker of this kind. */
  static int find(byte[] file, int marker) {
    return text(file).indexOf("\u00ff" + (char) marker);
  }

  static int findLast(byte[] file, int marker) {
    return text(file).lastIndexOf("\u00ff" + (char) marker);
  }

  static String text(byte[] file) {
    return new String(file, ISO_8859_1);
  }

  static byte[] insert(byte[] file, int at, byte[] extra) {
    return ByteBuffer.allocate(file.length + extra.length)
        .put(file, 0, at)
        .put(extra)
        .put(file, at, file.length - at)
        .array();
  }

  static byte[] cut(byte[] file, int from, int to) {
    return insert(Arrays.copyOf(file, from), from, Arrays.copyOfRange(file, to, file.length));
  }

  static byte[] without(byte[] file, int marker) {
    int at = find(file, marker);
    return cut(file, at, at + 2 + ByteBuffer.wrap(file).getChar(at + 2));
  }

  static byte[] set(byte[] file, int at, int value) {
    return ByteBuffer.wrap(file.clone()).put(at, (byte) value).array();
  }

  static byte[] withSegment(byte[] file, int marker, String signature, byte[] body) {
    ByteBuffer segment = ByteBuffer.allocate(4 + signature.length() + body.length);
    segment.put((byte) 0xFF).put((byte) marker).putChar((char) (segment.capacity() - 2));
    return insert(file, 2, segment.put(signature.getBytes(ISO_8859_1)).put(body).array());
  }

  /** Returns a square CMYK file of one colour. Its only Huffman code is a single zero bit. */
  static byte[] flatInks(int side, boolean progressive) {
    String oneCode = "01" + "00".repeat(16);
    String start =
        "ffd8ffdb004300"
            + "01".repeat(64)
            + "ff%s001408%04x%04x04".formatted(progressive ? "c2" : "c0", side, side)
            + "011100021100031100041100"
            + ("ffc4002600" + oneCode + "10" + oneCode)
            + "ffda000e040100020003000400"
            + (progressive ? "000000" : "003f00");
    byte[] header = HexFormat.of().parseHex(start);
    // A block is a DC difference of zero and, unless progressive, an end of block.
    int data = (side / 8) * (side / 8) / (progressive ? 2 : 1);
    ByteBuffer file = ByteBuffer.allocate(header.length + data + 2).put(header);
    return file.putChar(header.length + data, (char) 0xFFD9).array();
  }

  static byte[] withProfile(byte[] file, byte[] profile) {
    return withSegment(file, 0xE2, "ICC_PROFILE\0\1\1", profile);
  }

  static byte[] withExif(byte[] file, byte[] exif) {
    return withSegment(file, 0xE1, "Exif\0\0", exif);
  }
}
