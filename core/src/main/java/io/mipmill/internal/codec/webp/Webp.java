package io.mipmill.internal.codec.webp;

import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeCode;

/** Reads WebP with libwebp, or with ImageIO where that does not load. */
public final class Webp {
  private Webp() {}

  public static Decoder open(Input input, DecodeContext context) {
    return new WebpDecoder(input, context, NativeCode.obstacle().isEmpty());
  }
}
