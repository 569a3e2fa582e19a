package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Outcome;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CropTest {
  private final Pixels noise = Pixels.noise(new Random(3), 200, 100, 3);

  @ParameterizedTest
  @CsvSource({
    "center, 30, 10", "northwest, 0, 0", "southeast, 60, 20",
    "0.3x0.6, 10, 15", "0x1, 0, 20", "0.95x0.1, 60, 0"
  })
  void aCropIsThatPartOfTheResizedPicture(String gravity, int left, int top) {
    Pixels whole = noise.resized("50:outside");
    Pixels expected = Pixels.of(40, 30, 3, (x, y, c) -> whole.at(left + x, top + y, c));
    assertThat(
            noise.resized("50:outside:crop=40x30:gravity=" + gravity).largestDifference(expected))
        .isLessThanOrEqualTo(1);
  }

  @Test
  void theImageNetRecipeEnlargesASmallPictureAndNeverPads() {
    Pixels gray = Pixels.of(30, 20, 3, (x, y, c) -> 90).resized("256:outside:crop=224x224");
    assertThat(gray.describe()).isEqualTo("224x224x3");
    assertThat(gray.samples()).containsOnly(90);
  }

  @Test
  void aBoxLargerThanThePictureIsPadded() {
    Pixels cut = Pixels.of(40, 10, 1, (x, y, c) -> 90).resized("100%:crop=20x20");
    Pixels expected = Pixels.of(20, 20, 1, (x, y, c) -> y >= 5 && y < 15 ? 90 : 255);
    assertThat(cut.largestDifference(expected)).isZero();
  }

  @Test
  void aFocalPointTurnsWithThePicture() {
    Pixels dot = Pixels.of(100, 40, 1, (x, y, c) -> x == 20 && y == 10 ? 255 : 0);
    Pixels cut = dot.resized("100%:rotate=90:crop=5x5:gravity=0.205x0.2625");
    assertThat(cut.at(2, 2, 0)).isEqualTo(255);
  }

  @ParameterizedTest
  @ValueSource(strings = {"skin", "saturation", "edges"})
  void attentionKeepsASubjectOnEitherSideAndAxis(String kind) {
    // The subjects of skin and of saturation are as bright as their ground.
    Pixels.Painter subject =
        switch (kind) {
          case "skin" -> (x, y, c) -> new int[] {165, 117, 90}[c];
          case "saturation" -> (x, y, c) -> new int[] {20, 175, 170}[c];
          default -> (x, y, c) -> (x / 10 + y / 10) % 2 * 255;
        };
    Pixels left =
        Pixels.of(
            400,
            100,
            3,
            (x, y, c) -> x >= 30 && x < 80 && y >= 25 && y < 75 ? subject.sample(x, y, c) : 128);
    for (Pixels source : new Pixels[] {left, left.mirrored(), left.mirrored().transposed()}) {
      Pixels cut = source.resized("100x100:cover:gravity=attention");
      assertThat(cut.describe()).isEqualTo("100x100x3");
      assertThat(unlikeGround(cut)).isEqualTo(unlikeGround(source));
    }
  }

  @Test
  void attentionTakesTheCentreOfAPictureWithoutFeatures() {
    Pixels ramp = Pixels.of(250, 50, 1, (x, y, c) -> 100 + x / 10);
    assertThat(ramp.resized("50:cover:gravity=attention").samples())
        .isEqualTo(ramp.resized("50:cover").samples());
  }

  @Test
  void attentionSaysWhenAThinPictureIsTooLongToSearch() {
    Outcome outcome =
        Resampler.of("256:cover:gravity=attention")
            .resize(Pixels.of(1, 5000, 1, (x, y, c) -> 7).encoded("png"));
    assertThat(Pixels.read(outcome.renditions().get(0)).describe()).isEqualTo("256x256x1");
    assertThat(((Outcome.Resized) outcome).warnings())
        .singleElement()
        .asString()
        .contains("centre");
  }

  private static long unlikeGround(Pixels picture) {
    return Arrays.stream(picture.samples()).filter(sample -> sample != 128).count();
  }
}
