package io.mipmill.internal.codec.png;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.FormatTraits.Trait;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import java.util.List;
import java.util.Set;

/** PNG as an output format. */
public final class PngOutput implements Encoder {
  private static final FormatTraits TRAITS =
      new FormatTraits(
          Format.PNG,
          "PNG",
          "image/png",
          FormatTraits.ANY_SIDE,
          List.of(8, 16),
          FormatTraits.NO_LOSS,
          Set.of(
              Trait.ALPHA,
              Trait.PALETTE,
              Trait.EFFORT,
              Trait.SHOWN_BY_BROWSERS,
              Trait.KEPT_BY_AUTO));

  @Override
  public FormatTraits traits() {
    return TRAITS;
  }

  @Override
  public byte[] encode(Picture picture, Encoding encoding, Scratch scratch) {
    return PngEncoder.encode(picture, encoding, scratch);
  }
}
