package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.FormatTraits.Trait;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import java.util.List;
import java.util.Set;

/** JPEG as an output format. */
public final class JpegOutput implements Encoder {
  private static final FormatTraits TRAITS =
      new FormatTraits(
          Format.JPEG,
          "JPEG",
          "image/jpeg",
          65_500,
          List.of(8),
          85,
          Set.of(Trait.PROGRESSIVE, Trait.CHROMA, Trait.SHOWN_BY_BROWSERS, Trait.KEPT_BY_AUTO));

  @Override
  public FormatTraits traits() {
    return TRAITS;
  }

  @Override
  public byte[] encode(Picture picture, Encoding encoding, Scratch scratch) {
    return Jpeg.encode(
        picture, encoding, new JpegStyle(encoding.progressive(), encoding.fullChroma()));
  }
}
