package io.mipmill.internal.codec.registry;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.FormatTraits.Trait;
import io.mipmill.internal.codec.heif.AvifOutput;
import io.mipmill.internal.codec.jpeg.JpegOutput;
import io.mipmill.internal.codec.png.PngOutput;
import io.mipmill.internal.codec.tiff.TiffOutput;
import io.mipmill.internal.codec.webp.WebpOutput;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The formats that are written. */
public final class Encoders {
  public static final List<Encoder> ALL =
      List.of(
          new JpegOutput(), new PngOutput(), new WebpOutput(), new AvifOutput(), new TiffOutput());

  private Encoders() {}

  public static Encoder of(Format format) {
    for (Encoder encoder : ALL) {
      if (encoder.traits().format() == format) {
        return encoder;
      }
    }
    throw new IllegalArgumentException(format + " is not written");
  }

  /** Returns the formats that a value of {@code format} can lead to; none means {@code auto}. */
  public static List<FormatTraits> candidates(@Nullable Format asked) {
    return ALL.stream()
        .map(Encoder::traits)
        .filter(traits -> asked == null ? traits.has(Trait.KEPT_BY_AUTO) : traits.format() == asked)
        .toList();
  }

  public static byte[] encode(Picture picture, Encoding encoding, Scratch scratch) {
    Encoder encoder = of(encoding.format());
    encoder.traits().checkSides(picture.shape().width(), picture.shape().height());
    return encoder.encode(picture, encoding, scratch);
  }
}
