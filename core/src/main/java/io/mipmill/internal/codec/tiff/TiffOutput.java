package io.mipmill.internal.codec.tiff;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.FormatTraits.Trait;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import java.util.List;
import java.util.Set;

/** TIFF as an output format. */
public final class TiffOutput implements Encoder {
  private static final FormatTraits TRAITS =
      new FormatTraits(
          Format.TIFF,
          "TIFF",
          "image/tiff",
          FormatTraits.ANY_SIDE,
          List.of(8, 16),
          FormatTraits.NO_LOSS,
          Set.of(Trait.ALPHA));

  @Override
  public FormatTraits traits() {
    return TRAITS;
  }

  @Override
  public byte[] encode(Picture picture, Encoding encoding, Scratch scratch) {
    return Tiff.encode(picture, encoding);
  }
}
