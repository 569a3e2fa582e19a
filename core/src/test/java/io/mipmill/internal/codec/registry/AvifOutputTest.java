package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads back through libheif. Other readers are in .ci/check-thumbnails. */
class AvifOutputTest {
  @Test
  void withoutTheLibraryThePackageIsNamedBeforeAnyImageIsRead() {
    NativesOff.run(
        () -> {
          assertThat(Resampler.of("8,9:format=avif").missingEncoder().orElseThrow())
              .contains("package libheif1");
          assertThat(Resampler.of("8").missingEncoder()).isEmpty();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4})
  void losslessKeepsEveryPixel(int channels) {
    Pixels noise = Pixels.noise(new Random(1), 33, 17, channels);
    assertThat(readBack(avif(noise, "lossless")).largestDifference(noise)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"3, 8, 420", "4, 8, 444", "3, 10, 420", "4, 10, 420", "3, 10, 444"})
  void colourAndAlphaSurviveAtEachDepth(int channels, int depth, int chroma) {
    Pixels ramps =
        Pixels.of(65, 47, channels, (x, y, c) -> new int[] {3 * x, 4 * y, 200 - x, 255 - y}[c]);
    byte[] file = avif(ramps, "quality=90:depth=" + depth + ":chroma=" + chroma);
    assertThat(readBack(file).largestDifference(ramps)).isLessThan(10);

    // The AV1 configuration: profile 0 is 4:2:0 and 1 is 4:4:4; then the flags of 10 and 12 bits.
    String boxes = new String(file, ISO_8859_1);
    int configuration = boxes.indexOf("av1C") + 4;
    boolean ofAlpha = (file[configuration + 2] & 0x10) != 0;
    if (ofAlpha) {
      configuration = boxes.indexOf("av1C", configuration) + 4;
    }
    assertThat(file[configuration + 1] >> 5).isEqualTo(chroma == 420 ? 0 : 1);
    assertThat(file[configuration + 2] & 0x60).isEqualTo(depth == 10 ? 0x40 : 0);
  }

  @Test
  void aQualityOf85IsNotTakenForTheDefault() {
    assertThat(Resampler.of("8:format=avif:quality=85").sizes())
        .isNotEqualTo(Resampler.of("8:format=avif").sizes());
  }

  /** CI must have the encoder; elsewhere it is optional. */
  private static byte[] avif(Pixels picture, String options) {
    Resampler resampler = Resampler.of("100%:format=avif:" + options);
    assumeTrue(resampler.missingEncoder().isEmpty() || "true".equals(System.getenv("CI")));
    return resampler.resize(picture.encoded("png")).renditions().get(0).content();
  }

  private static Pixels readBack(byte[] avif) {
    return Pixels.read(Resampler.of("100%:format=png").resize(avif).renditions().get(0));
  }
}
