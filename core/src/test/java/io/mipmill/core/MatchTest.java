package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MatchTest {
  @Test
  void outsideTruncatesAndEnlargesAsTorchvisionDoes() {
    Pixels picture = Pixels.noise(new Random(1), 50, 30, 3);
    assertThat(picture.resized("16:outside").describe()).isEqualTo("27x16x3");
    assertThat(picture.resized("16:outside:match=pillow").describe()).isEqualTo("26x16x3");
    assertThat(picture.resized("40:outside:match=pillow").describe()).isEqualTo("66x40x3");
  }

  @Test
  void aCentredCropRoundsHalfToEven() {
    Pixels ruler = Pixels.of(11, 9, 3, (x, y, c) -> c == 0 ? x : y);
    Pixels cut = ruler.resized("9:outside:crop=4x4:match=pillow");
    assertThat(List.of(cut.at(0, 0, 0), cut.at(0, 0, 1))).containsExactly(4, 2);
  }

  @Test
  void storedValuesAreAveraged() {
    Pixels checks = Pixels.of(8, 8, 1, (x, y, c) -> (x + y) % 2 * 254);
    assertThat(checks.resized("1:method=box:match=pillow").samples()).containsExactly(127);
  }

  @Test
  void greyIsPillowsLuma() {
    Pixels red = Pixels.of(8, 8, 3, (x, y, c) -> c == 0 ? 255 : 0);
    assertThat(red.resized("1:channels=gray:match=pillow").samples()).containsExactly(76);
  }

  @Test
  void refusesWhatPillowCannotDo() {
    for (String option : List.of("method=mitchell", "sharpen=1", "edge=wrap", "rotate=90")) {
      assertThatThrownBy(() -> Resampler.of("64:match=pillow:" + option))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("Pillow");
    }
  }
}
