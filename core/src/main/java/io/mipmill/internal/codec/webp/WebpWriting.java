package io.mipmill.internal.codec.webp;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What writing a still and writing an animation share. */
final class WebpWriting {
  private WebpWriting() {}

  static CodedPicture code(Picture picture, Rectangle area, Encoding encoding) {
    Optional<String> obstacle = NativeCode.obstacle();
    if (obstacle.isPresent()) {
      throw new ImageException(
          Reason.UNSUPPORTED, "WebP cannot be written without libwebp: " + obstacle.get());
    }
    Layout layout = Layout.of(true, picture.shape().layout().hasAlpha());
    Shape shape = new Shape(area.width, area.height, layout, 8);
    try (NativeBlock pixels = new NativeBlock(shape.bytes())) {
      copyAsColor(picture, area, pixels.view());
      int effort = encoding.effort().orElse(LibWebp.DEFAULT_EFFORT);
      byte[] file = LibWebp.encode(pixels, shape, encoding.quality(), encoding.lossless(), effort);
      return CodedPicture.ofStill(RiffChunk.file(Input.of(file)));
    }
  }

  /** Returns the file of these chunks, with the profile before them and the metadata after. */
  static byte[] file(Shape canvas, int contentFlags, List<RiffChunk> content, Encoding encoding) {
    List<RiffChunk> chunks = new ArrayList<>();
    int flags = contentFlags | add(chunks, "ICCP", encoding.profile(), RiffChunk.ICC_FLAG);
    chunks.addAll(content);
    flags |= add(chunks, "EXIF", encoding.metadata().exif(), RiffChunk.EXIF_FLAG);
    flags |= add(chunks, "XMP ", encoding.metadata().xmp(), RiffChunk.XMP_FLAG);
    if (chunks.size() > 1) {
      chunks.add(0, RiffChunk.extended(flags, canvas.width(), canvas.height()));
    }
    return RiffChunk.join(chunks);
  }

  /** WebP has no grey. */
  private static void copyAsColor(Picture picture, Rectangle area, ByteBuffer out) {
    Shape shape = picture.shape();
    Layout layout = shape.layout();
    byte[] samples = picture.samples();
    int length = area.width * layout.channels();
    for (int y = area.y; y < area.y + area.height; y++) {
      int start = y * shape.rowBytes() + area.x * layout.channels();
      if (layout.hasColor()) {
        out.put(samples, start, length);
        continue;
      }
      for (int at = start; at < start + length; at += layout.channels()) {
        out.put(samples[at]).put(samples[at]).put(samples[at]);
        if (layout.hasAlpha()) {
          out.put(samples[at + 1]);
        }
      }
    }
  }

  /** Adds a chunk if there is a payload, and then returns its flag. */
  private static int add(List<RiffChunk> chunks, String type, byte @Nullable [] payload, int flag) {
    if (payload == null) {
      return 0;
    }
    chunks.add(RiffChunk.of(type, payload));
    return flag;
  }
}
