package io.mipmill.internal.codec.heif;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Encoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.FormatTraits.Trait;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** AVIF as an output format, written through the system's libheif. */
public final class AvifOutput implements Encoder {
  /** AV1 holds more, but common readers refuse it. */
  private static final int LONGEST_SIDE = 16_384;

  private static final FormatTraits TRAITS =
      new FormatTraits(
          Format.AVIF,
          "AVIF",
          "image/avif",
          LONGEST_SIDE,
          List.of(8, 10),
          70,
          Set.of(
              Trait.ALPHA,
              Trait.LOSSLESS_MODE,
              Trait.EFFORT,
              Trait.CHROMA,
              Trait.SHOWN_BY_BROWSERS));

  // libheif 1.14 to 1.15.1, which Debian 12 has, asks libaom for the wrong profile at 10 bits, and
  // libaom then ends the process. There libaom is called directly.
  private static final int FIRST_WRONG_AT_10_BITS = 0x010e0000;
  private static final int MENDED_AT_10_BITS = 0x010f0200;

  private static final String REMEDY =
      "AVIF is written through libheif 1.12 or later with an AV1 encoder, which is not loaded;"
          + " install the package libheif1 (and libheif-plugin-aomenc, where it exists) on every"
          + " Linux executor, and leave mipmill.natives unset";

  @Override
  public FormatTraits traits() {
    return TRAITS;
  }

  /** libaom's tables grow with the pixels, and hardly with their channels. */
  @Override
  public double memory(double pixels, int pixelBytes, boolean lossless) {
    return 20e6 + pixels * (70 + 5 * pixelBytes);
  }

  @Override
  public Optional<String> missingLibrary() {
    return Heif.writing().isPresent() ? Optional.empty() : Optional.of(REMEDY);
  }

  @Override
  public byte[] encode(Picture picture, Encoding encoding, Scratch scratch) {
    LibHeifWriting heif =
        Heif.writing().orElseThrow(() -> new ImageException(Reason.UNSUPPORTED, REMEDY));
    // libheif ends the process when an allocation fails, so see first that the memory can be had.
    Shape shape = picture.shape();
    double needed = memory((double) shape.pixels(), shape.pixelBytes(), encoding.lossless());
    new NativeBlock((long) needed).close();
    AvifPlanes planes = new AvifPlanes(picture, encoding);
    int version = heif.heif_get_version_number();
    if (planes.bits() > 8 && version >= FIRST_WRONG_AT_10_BITS && version < MENDED_AT_10_BITS) {
      return AvifFile.of(planes, encoding, new AomEncoder(planes, encoding));
    }
    try (AvifEncoder encoder = new AvifEncoder(heif, planes, encoding)) {
      return encoder.encode();
    }
  }
}
