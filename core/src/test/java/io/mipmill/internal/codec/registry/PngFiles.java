package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Builds PNG files chunk by chunk, from the specification. */
final class PngFiles {
  private PngFiles() {}

  static byte[] file(byte[]... chunks) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(HexFormat.of().parseHex("89504e470d0a1a0a"));
    Arrays.stream(chunks).forEach(file::writeBytes);
    file.writeBytes(chunk("IEND", new byte[0]));
    return file.toByteArray();
  }

  static byte[] chunk(String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length).putInt(data.length);
    chunk.put(type.getBytes(ISO_8859_1)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, 4 + data.length);
    return chunk.putInt((int) checksum.getValue()).array();
  }

  static byte[] chunk(String type, int... numbers) {
    ByteBuffer data = ByteBuffer.allocate(4 * numbers.length);
    data.asIntBuffer().put(numbers);
    return chunk(type, data.array());
  }

  static byte[] header(int width, int height, int bits, int colorType) {
    ByteBuffer data = ByteBuffer.allocate(13).putInt(width).putInt(height);
    return chunk("IHDR", data.put((byte) bits).put((byte) colorType).array());
  }

  /** Takes the filter bytes and rows in hexadecimal. */
  static byte[] data(String hex) {
    return chunk("IDAT", deflate(HexFormat.of().parseHex(hex)));
  }

  static byte[] deflate(byte[] data) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  /** Mends every checksum, so that damage reaches the code behind them. */
  static void reseal(byte[] file) {
    ByteBuffer fields = ByteBuffer.wrap(file);
    for (int at = 8; at + 12 <= file.length; at += 12 + fields.getInt(at)) {
      int length = fields.getInt(at);
      if (length < 0 || length > file.length - at - 12) {
        return;
      }
      CRC32 checksum = new CRC32();
      checksum.update(file, at + 4, 4 + length);
      fields.putInt(at + 8 + length, (int) checksum.getValue());
    }
  }
}
