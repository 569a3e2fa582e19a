package io.mipmill.internal.codec.png;

import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Input;

/**
 * Reads and writes PNG. Compression is a library's; chunks and row filters are done here, because
 * ImageIO's reader holds the whole picture and ignores checksums, and neither it nor PNGJ can use
 * libdeflate, without which PNG is slower than in libvips.
 */
public final class Png {
  private Png() {}

  public static Decoder open(Input input, DecodeContext context) {
    return new PngDecoder(input, PngFile.read(input, context.warnings()), context);
  }
}
