package io.mipmill.internal.codec.webp;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and writes WebP with libwebp. Where that does not load, it reads with ImageIO. */
public final class Webp {
  private Webp() {}

  public static Decoder open(Input input, DecodeContext context) {
    return new WebpDecoder(input, context, NativeCode.obstacle().isEmpty());
  }

  public static byte[] encode(Picture picture, Encoding encoding) {
    Optional<String> obstacle = NativeCode.obstacle();
    if (obstacle.isPresent()) {
      throw new ImageException(
          Reason.UNSUPPORTED, "WebP cannot be written without libwebp: " + obstacle.get());
    }
    Shape given = picture.shape();
    Layout layout = Layout.of(true, given.layout().hasAlpha());
    Shape shape = new Shape(given.width(), given.height(), layout, 8);
    try (NativeBlock pixels = new NativeBlock(shape.bytes())) {
      copyAsColor(picture, pixels.view());
      int effort = encoding.effort().orElse(LibWebp.DEFAULT_EFFORT);
      return attach(
          LibWebp.encode(pixels, shape, encoding.quality(), encoding.lossless(), effort), encoding);
    }
  }

  /** WebP has no grey. */
  private static void copyAsColor(Picture picture, ByteBuffer out) {
    Layout layout = picture.shape().layout();
    byte[] samples = picture.samples();
    if (layout.hasColor()) {
      out.put(samples, 0, out.remaining());
    }
    for (int at = 0; out.hasRemaining(); at += layout.channels()) {
      out.put(samples[at]).put(samples[at]).put(samples[at]);
      if (layout.hasAlpha()) {
        out.put(samples[at + 1]);
      }
    }
  }

  private static byte[] attach(byte[] plain, Encoding encoding) {
    Frame frame = Frame.find(Chunk.file(Input.of(plain)), Chunk.FORM_TYPE_BYTES, 0, 0);
    List<Chunk> chunks = new ArrayList<>();
    int flags = add(chunks, "ICCP", encoding.profile(), Chunk.ICC_FLAG);
    if (frame.alpha() != null) {
      chunks.add(frame.alpha());
    }
    chunks.add(frame.image());
    flags |= add(chunks, "EXIF", encoding.metadata().exif(), Chunk.EXIF_FLAG);
    flags |= add(chunks, "XMP ", encoding.metadata().xmp(), Chunk.XMP_FLAG);
    if (flags == 0) {
      return plain;
    }
    flags |= frame.hasAlpha() ? Chunk.ALPHA_FLAG : 0;
    chunks.add(0, Chunk.extended(flags, frame.width(), frame.height()));
    return Chunk.join(chunks);
  }

  /** Adds a chunk if there is a payload, and then returns its flag. */
  private static int add(List<Chunk> chunks, String type, byte @Nullable [] payload, int flag) {
    if (payload == null) {
      return 0;
    }
    chunks.add(Chunk.of(type, payload));
    return flag;
  }
}
