package io.mipmill.internal.codec.webp;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.FrameWriter;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes each frame as the rectangle that differs from the frame before, which it replaces.
 * libwebp's own animation encoder would merge frames that are alike, and encodes most twice.
 */
final class WebpFrameWriter implements FrameWriter {
  private static final int LONGEST_MILLIS = (1 << 24) - 1;
  private static final int MOST_PLAYS = 0xffff;

  private final Shape shape;
  private final Encoding encoding;
  private final byte[] previous;
  private final List<RiffChunk> frames = new ArrayList<>();
  private int flags = RiffChunk.ANIMATION_FLAG;

  WebpFrameWriter(Shape shape, Encoding encoding) {
    this.shape = shape;
    this.encoding = encoding;
    this.previous = new byte[Math.toIntExact(shape.bytes())];
  }

  @Override
  public void add(Picture picture, int millis) {
    Rectangle area =
        frames.isEmpty()
            ? new Rectangle(shape.width(), shape.height())
            : changed(picture.samples());
    System.arraycopy(picture.samples(), 0, previous, 0, previous.length);
    CodedPicture coded = WebpWriting.code(picture, area, encoding);
    flags |= coded.hasAlpha() ? RiffChunk.ALPHA_FLAG : 0;
    ByteBuffer header = ByteBuffer.allocate(RiffChunk.FRAME_HEADER_BYTES).order(LITTLE_ENDIAN);
    int[] numbers = {
      area.x / 2, area.y / 2, area.width - 1, area.height - 1, Math.min(millis, LONGEST_MILLIS)
    };
    for (int number : numbers) {
      header.putChar((char) number).put((byte) (number >> 16));
    }
    header.put((byte) RiffChunk.REPLACE_FLAG);
    frames.add(RiffChunk.of("ANMF", RiffChunk.after(header.array(), coded.chunks())));
  }

  @Override
  public byte[] finish(int plays) {
    ByteBuffer settings = ByteBuffer.allocate(6).order(LITTLE_ENDIAN);
    settings.putInt(0).putChar((char) Math.min(plays, MOST_PLAYS));
    List<RiffChunk> content = new ArrayList<>(List.of(RiffChunk.of("ANIM", settings.array())));
    content.addAll(frames);
    return WebpWriting.file(shape, flags, content, encoding);
  }

  /** A frame starts at even coordinates, and has pixels even if none has changed. */
  private Rectangle changed(byte[] samples) {
    int length = shape.rowBytes();
    int top = -1;
    int bottom = 0;
    int first = length;
    int end = 0;
    for (int y = 0, row = 0; y < shape.height(); y++, row += length) {
      int differs = Arrays.mismatch(samples, row, row + length, previous, row, row + length);
      if (differs >= 0) {
        top = top < 0 ? y : top;
        bottom = y + 1;
        first = Math.min(first, differs);
        int last = length;
        while (last > end && samples[row + last - 1] == previous[row + last - 1]) {
          last--;
        }
        end = last;
      }
    }
    if (top < 0) {
      return new Rectangle(1, 1);
    }
    int left = (first / shape.pixelBytes()) & ~1;
    int right = (end + shape.pixelBytes() - 1) / shape.pixelBytes();
    return new Rectangle(left, top & ~1, right - left, bottom - (top & ~1));
  }
}
