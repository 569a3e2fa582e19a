package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelsTest {
  /** The greys are the luminance of sRGB, encoded: 0.2126 is 127, and half of white is 187. */
  @ParameterizedTest
  @CsvSource({
    "90, channels=rgb, 90 90 90",
    "90 255, channels=rgb, 90 90 90",
    "0 128, channels=rgb, 187 187 187",
    "9 9 9 0, channels=rgb:background=ff000000, 255 0 0",
    "255 0 0, channels=gray, 127",
    "0 255 0, channels=grey, 220",
    "0 0 255, channels=gray:method=bresenham, 76",
    "255 0 0, channels=gray:depth=16, 32665",
    "1 1 1, channels=gray, 1",
    "0 0 0 128, channels=gray, 187",
    "9 0, channels=gray:background=00ff00, 220",
    "1 2 3 4, channels=auto, 1 2 3 4"
  })
  void theLayoutIsForced(String source, String options, String expected) {
    int[] pixel = numbers(source);
    Pixels made = Pixels.of(2, 2, pixel.length, (x, y, c) -> pixel[c]).resized("1:" + options);
    assertThat(made.samples()).isEqualTo(numbers(expected));
  }

  private static int[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToInt(Integer::parseInt).toArray();
  }
}
