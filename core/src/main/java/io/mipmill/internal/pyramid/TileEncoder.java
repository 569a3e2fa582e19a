package io.mipmill.internal.pyramid;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.jpeg.Jpeg;
import io.mipmill.internal.codec.jpeg.JpegStyle;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;

/** Encodes one tile after another, in the same memory. */
final class TileEncoder {
  private final Encoding encoding;
  private final Scratch scratch = new Scratch();

  TileEncoder(Encoding encoding) {
    this.encoding = encoding;
  }

  byte[] encode(Picture tile) {
    if (encoding.format() == Format.JPEG) {
      JpegStyle style = new JpegStyle(encoding.progressive(), encoding.fullChroma());
      return Jpeg.encodeTile(tile, encoding, style);
    }
    byte[] file = Encoders.encode(tile, encoding, scratch);
    scratch.reclaim();
    return file;
  }
}
