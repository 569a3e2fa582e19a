package io.mipmill.internal.codec.webp;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.FormatTraits.Trait;
import io.mipmill.internal.codec.FrameWriter;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.util.List;
import java.util.Set;

/** WebP as an output format. */
public final class WebpOutput implements Encoder {
  private static final FormatTraits TRAITS =
      new FormatTraits(
          Format.WEBP,
          "WebP",
          "image/webp",
          16_383,
          List.of(8),
          85,
          Set.of(
              Trait.ALPHA,
              Trait.FRAMES,
              Trait.LOSSLESS_MODE,
              Trait.EFFORT,
              Trait.SHOWN_BY_BROWSERS,
              Trait.KEPT_BY_AUTO));

  @Override
  public FormatTraits traits() {
    return TRAITS;
  }

  @Override
  public double memory(double pixels, int pixelBytes, boolean lossless) {
    return (lossless ? 10 : 3) * pixels * pixelBytes;
  }

  @Override
  public byte[] encode(Picture picture, Encoding encoding, Scratch scratch) {
    Shape shape = picture.shape();
    CodedPicture coded =
        WebpWriting.code(picture, new Rectangle(shape.width(), shape.height()), encoding);
    int flags = coded.hasAlpha() ? RiffChunk.ALPHA_FLAG : 0;
    return WebpWriting.file(shape, flags, coded.chunks(), encoding);
  }

  @Override
  public FrameWriter animate(Shape shape, Encoding encoding) {
    return new WebpFrameWriter(shape, encoding);
  }
}
