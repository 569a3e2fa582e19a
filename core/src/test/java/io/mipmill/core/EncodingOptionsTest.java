package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Outcome;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingOptionsTest {
  private final Random random = new Random(2);
  private final Pixels scene =
      Pixels.of(
          160,
          120,
          3,
          (x, y, c) ->
              (int) (128 + 100 * Math.sin(x / (5.0 + c)) * Math.cos(y / 7.0)) + random.nextInt(5));
  private final byte[] source = scene.encoded("png");

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "webp"})
  void aByteBudgetGivesTheHighestQualityThatFits(String format) {
    String plain = "format=" + format;
    byte[] best =
        IntStream.iterate(85, quality -> quality - 1)
            .mapToObj(quality -> made(plain + ":quality=" + quality))
            .filter(file -> file.length <= 2000)
            .findFirst()
            .orElseThrow();
    assertThat(best.length).isLessThan(made(plain).length);
    assertThat(made(plain + ":target-bytes=2kB")).isEqualTo(best);
    assertThat(made(plain + ":target-bytes=1MiB")).isEqualTo(made(plain));
  }

  @Test
  void aBudgetThatCannotBeMetGivesTheSmallestFileAndAWarning() {
    Outcome.Resized lossy = resized("format=jpeg:target-bytes=100");
    assertThat(lossy.renditions().get(0).content()).isEqualTo(made("format=jpeg:quality=1"));
    assertThat(lossy.warnings()).singleElement().asString().contains("even at quality 1");
    assertThat(resized("target-bytes=100").warnings())
        .singleElement()
        .asString()
        .contains("PNG without loss");
  }

  @ParameterizedTest
  @ValueSource(strings = {"format=png", "format=webp:lossless"})
  void effortSavesBytesAndChangesNoPixel(String format) {
    for (int effort : new int[] {0, 4, 7}) {
      assertThat(Pixels.read(made(format + ":effort=" + effort)).largestDifference(scene)).isZero();
    }
    assertThat(made(format + ":effort=7").length).isLessThan(made(format + ":effort=0").length);
  }

  @Test
  void progressiveAndFullChromaReachTheJpeg() {
    Pixels halved = Pixels.read(made("format=jpeg"));
    assertThat(Pixels.read(made("format=jpeg:chroma=444")).psnr(scene))
        .isGreaterThan(halved.psnr(scene) + 1);
    byte[] progressiveFrame = {(byte) 0xff, (byte) 0xc2};
    assertThat(made("format=jpeg:progressive")).containsSequence(progressiveFrame);
  }

  private byte[] made(String options) {
    return resized(options).renditions().get(0).content();
  }

  private Outcome.Resized resized(String options) {
    return (Outcome.Resized) Resampler.of("100%:" + options).resize(source);
  }
}
