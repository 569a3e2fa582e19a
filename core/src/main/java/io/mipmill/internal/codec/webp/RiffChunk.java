package io.mipmill.internal.codec.webp;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.pixel.ImageException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A RIFF chunk, whose payload stays in its source until it is needed. */
record RiffChunk(String type, Input source, long start, long length) {
  /** The word WEBP, with which the payload of a file starts. */
  static final int FORM_TYPE_BYTES = 4;

  static final int ICC_FLAG = 0x20;
  static final int ALPHA_FLAG = 0x10;
  static final int EXIF_FLAG = 0x08;
  static final int XMP_FLAG = 0x04;
  static final int ANIMATION_FLAG = 0x02;

  /** The place, duration and flags with which the payload of an animation's frame starts. */
  static final int FRAME_HEADER_BYTES = 16;

  static final int CLEAR_AFTER_FLAG = 0x01;
  static final int REPLACE_FLAG = 0x02;

  private static final int HEADER_BYTES = 8;
  private static final int LONGEST = Integer.MAX_VALUE - 16;

  static RiffChunk of(String type, byte[] payload) {
    return new RiffChunk(type, Input.of(payload), 0, payload.length);
  }

  /** Returns the chunk that is the whole file. */
  static RiffChunk file(Input source) {
    return at(source, 0);
  }

  /** Returns the header of an extended file. */
  static RiffChunk extended(int flags, int width, int height) {
    ByteBuffer payload = ByteBuffer.allocate(10).order(LITTLE_ENDIAN);
    payload
        .putInt(flags)
        .putInt(width - 1 | (height - 1) << 24)
        .putChar((char) ((height - 1) >> 8));
    return of("VP8X", payload.array());
  }

  /** Returns a WebP file of these chunks. */
  static byte[] join(List<RiffChunk> chunks) {
    byte[] file = after("RIFF....WEBP".getBytes(ISO_8859_1), chunks);
    ByteBuffer.wrap(file).order(LITTLE_ENDIAN).putInt(4, file.length - HEADER_BYTES);
    return file;
  }

  /** Returns some bytes followed by these chunks. */
  static byte[] after(byte[] start, List<RiffChunk> chunks) {
    long size = start.length + chunks.stream().mapToLong(RiffChunk::extent).sum();
    ByteBuffer out = ByteBuffer.allocate(checked(size)).order(LITTLE_ENDIAN).put(start);
    for (RiffChunk chunk : chunks) {
      int next = out.position() + (int) chunk.extent();
      out.put(chunk.type.getBytes(ISO_8859_1)).putInt((int) chunk.length);
      chunk.source.read(chunk.start, out.array(), out.position(), (int) chunk.length);
      out.position(next);
    }
    return out.array();
  }

  private static RiffChunk at(Input source, long position) {
    byte[] header = source.bytes(position, HEADER_BYTES);
    long length = Integer.toUnsignedLong(ByteBuffer.wrap(header).order(LITTLE_ENDIAN).getInt(4));
    return new RiffChunk(
        new String(header, 0, 4, ISO_8859_1), source, position + HEADER_BYTES, length);
  }

  /** Returns the chunks after the first {@code skipped} bytes, as far as the source reaches. */
  Stream<RiffChunk> children(int skipped) {
    return Stream.iterate(
        childAt(start + skipped),
        child -> child != null,
        child -> childAt(child.start - HEADER_BYTES + child.extent()));
  }

  private @Nullable RiffChunk childAt(long position) {
    long end = Math.min(start + length, source.length());
    return position + HEADER_BYTES <= end ? at(source, position) : null;
  }

  boolean is(String wanted) {
    return type.equals(wanted);
  }

  /** Some writers count a last byte of padding and do not write it. */
  boolean isCutOff() {
    return start + length > source.length() + (is("RIFF") ? 1 : 0);
  }

  /** Returns a little-endian number of up to four bytes. */
  int number(int offset, int bytes) {
    if (offset + bytes > length) {
      throw Faults.corrupt(Format.WEBP, "its " + type.strip() + " chunk is too short");
    }
    byte[] digits = source.bytes(start + offset, bytes);
    int number = 0;
    for (int i = 0; i < bytes; i++) {
      number |= (digits[i] & 0xFF) << (8 * i);
    }
    return number;
  }

  byte[] payload() {
    return source.bytes(start, checked(length));
  }

  private long extent() {
    return HEADER_BYTES + length + length % 2;
  }

  private static int checked(long size) {
    if (size > LONGEST) {
      throw new ImageException(Reason.TOO_LARGE, "a WebP frame or block is longer than 2 GiB");
    }
    return (int) size;
  }
}
