package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Scratch;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class WebpTest extends ReaderContract {
  WebpTest() {
    super(
        Format.WEBP,
        Sample.exact("rgba.lossless.webp"),
        Sample.lossy("rgb.lossy.webp", 16),
        Sample.lossy("rgba.lossy.webp", 16));
  }

  @Test
  void theFirstFrameLiesOnItsTransparentCanvas() {
    NativesOff.andOn(
        () -> {
          Decoded decoded = Decoded.of(Sample.bytes("rgb.small-first-frame.webp"));
          assertThat(decoded.header().frames()).isEqualTo(3);
          for (int y = 0; y < Drawing.HEIGHT; y++) {
            for (int x = 0; x < Drawing.WIDTH; x++) {
              boolean inside = x >= 4 && x < 24 && y >= 6 && y < 16;
              assertThat(decoded.argb(x, y)).isEqualTo(inside ? Drawing.RGB.argb(x, y) : 0);
            }
          }
        });
  }

  /** The Java decoder repeats chroma samples, as dwebp -nofancy does, and may round otherwise. */
  @ParameterizedTest
  @ValueSource(strings = {"rgb", "rgba"})
  void theFallbackReadsLossyFilesAsDwebpDoes(String drawing) {
    Decoded portable = NativesOff.get(() -> Decoded.of(Sample.bytes(drawing + ".lossy.webp")));
    Decoded expected = Decoded.of(Sample.bytes(drawing + ".lossy-webp-nofancy.png"));
    assertThat(portable.distanceTo(expected)).isLessThanOrEqualTo(1);
    assertThat(portable.warnings()).singleElement().asString().contains("without libwebp");
  }

  @ParameterizedTest
  @EnumSource(names = {"RGB", "RGBA", "GRAY", "GRAY_ALPHA"})
  void anotherDecoderReadsWhatIsWritten(Drawing drawing) {
    for (boolean lossless : new boolean[] {true, false}) {
      Encoding encoding = new Encoding(Format.WEBP, 95, lossless, null, Metadata.NONE);
      byte[] file = Encoders.encode(drawing.picture(8), encoding, new Scratch());
      Decoded decoded = NativesOff.get(() -> Decoded.of(file));
      assertThat(decoded.header().shape().layout().hasAlpha()).isEqualTo(drawing.layout.hasAlpha());
      assertThat(drawing.distanceTo(decoded::argb)).isLessThanOrEqualTo(lossless ? 0 : 16);
    }
  }

  @Test
  void theProfileAndMetadataTravel() {
    byte[] exif = TiffFiles.file("", Map.of(274, 6));
    byte[] xmp = {'<', 'x', '>'};
    Encoding encoding =
        new Encoding(Format.WEBP, 95, false, IccFiles.displayP3(), new Metadata(exif, xmp));
    Decoded decoded = Decoded.of(Encoders.encode(Drawing.RGBA.picture(8), encoding, new Scratch()));
    assertThat(decoded.header().orientation()).isEqualTo(Orientation.QUARTER_TURN);
    assertThat(decoded.header().color().profile()).isEqualTo(IccFiles.displayP3());
    assertThat(decoded.metadata().xmp()).isEqualTo(xmp);
    assertThat(Drawing.RGBA.distanceTo(decoded::argb)).isLessThanOrEqualTo(16);
  }

  @Test
  void whatCannotBeWrittenFailsWithItsCause() {
    byte[] file = Sample.bytes("rgb.lossy.webp");
    Outcome.Failed portable =
        (Outcome.Failed) NativesOff.get(() -> Resampler.of("16").resize(file));
    assertThat(portable.reason()).isEqualTo(Reason.UNSUPPORTED);
    assertThat(portable.message()).contains("without libwebp");
    Outcome.Failed wide = (Outcome.Failed) Resampler.of("16384x1:stretch").resize(file);
    assertThat(wide.reason()).isEqualTo(Reason.TOO_LARGE);
    assertThat(wide.message()).contains("16383 pixels a side");
  }
}
