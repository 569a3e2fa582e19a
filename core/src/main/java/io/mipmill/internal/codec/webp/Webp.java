package io.mipmill.internal.codec.webp;

import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;

/** Reads WebP with libwebp, or with ImageIO where that does not load. */
public final class Webp {
  private Webp() {}

  public static Decoder open(Input input, DecodeContext context) {
    return new WebpDecoder(input, context, NativeCode.obstacle().isEmpty());
  }

  public static byte[] encode(Picture picture, Encoding encoding) {
    return new WebpOutput().encode(picture, encoding, new Scratch());
  }
}
