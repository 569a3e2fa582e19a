package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuickScalersTest {
  private final Random random = new Random(4);

  @Test
  void rowsWorkedOutByHand() {
    Pixels row = Pixels.of(4, 1, 1, (x, y, c) -> new int[] {10, 21, 40, 81}[x]);
    assertThat(row.resized("6x1:stretch:method=bresenham").samples())
        .containsExactly(10, 10, 21, 40, 40, 81);
    assertThat(row.resized("6x1:stretch:method=smooth-bresenham").samples())
        .containsExactly(10, 15, 21, 40, 60, 81);
    assertThat(row.resized("3x1:stretch:method=smooth-bresenham").samples())
        .containsExactly(10, 30, 60);
    assertThat(row.resized("50%:method=halve").samples()).containsExactly(15, 60);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void bresenhamFollowsItsDefinition(int channels) {
    for (int round = 0; round < 15; round++) {
      Pixels source =
          Pixels.noise(random, 1 + random.nextInt(30), 1 + random.nextInt(30), channels);
      int width = 1 + random.nextInt(90);
      int height = 1 + random.nextInt(90);
      String size = width + "x" + height + ":stretch:method=";
      assertSame(source.resized(size + "bresenham"), Riemersma.walked(source, width, height, 1));
      assertSame(
          source.resized(size + "smooth-bresenham:snap=1"), source.resized(size + "bresenham"));

      width = source.width() - source.width() / 3 + random.nextInt(source.width() + 1);
      height = source.height() - source.height() / 3 + random.nextInt(source.height() + 1);
      double snap = (1 + round % 3) / 4.0;
      assertSame(
          source.resized(width + "x" + height + ":stretch:method=smooth-bresenham:snap=" + snap),
          Riemersma.walked(source, width, height, snap));
    }
  }

  @Test
  void smoothBresenhamDropsNoPixelFromTwoThirdsToDouble() {
    int side = 30;
    Pixels diagonal = Pixels.of(side, side, 1, (x, y, c) -> x == y ? 255 : 0);
    for (int width = 2 * side / 3; width <= 2 * side; width++) {
      Pixels scaled = diagonal.resized(width + "x" + side + ":stretch:method=smooth-bresenham");
      for (int y = 0; y < side; y++) {
        int[] row = Arrays.copyOfRange(scaled.samples(), y * width, (y + 1) * width);
        assertThat(Arrays.stream(row).max().orElseThrow())
            .as("pixel %d at width %d", y, width)
            .isGreaterThan(126);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aChainIsRepeatedHalving(int channels) {
    Pixels level = Pixels.noise(random, 75, 11, channels);
    List<Rendition> chain =
        Resampler.of("mip:method=halve").resize(level.encoded("png")).renditions();
    assertThat(chain).hasSize(6);
    for (Rendition rendition : chain) {
      level = Riemersma.halved(level);
      assertSame(Pixels.read(rendition), level);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"interleaved", "max-channel", "luma", "weighted"})
  void doublingFollowsItsDefinition(String measure) {
    for (int boundary : new int[] {0, 30, 255}) {
      String size = "200%:method=directional:distance=" + measure + ":boundary=" + boundary;
      // Few levels, so that ties are common.
      Pixels color = Pixels.of(23, 17, 3, (x, y, c) -> 100 + 15 * random.nextInt(4));
      double limit =
          measure.equals("weighted")
              ? 9 * boundary * boundary
              : distance(measure, new int[3], new int[] {boundary, boundary, boundary});
      assertSame(
          color.resized(size), Riemersma.doubled(color, (a, b) -> distance(measure, a, b), limit));
      Pixels gray = Pixels.of(1 + boundary % 7, 19, 1, (x, y, c) -> 15 * random.nextInt(9));
      assertSame(gray.resized(size), doubled(gray, boundary));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void doublingComparesAlphaAndColorOverBlack(int channels) {
    Pixels source = Pixels.of(23, 17, channels, (x, y, c) -> 255 - 85 * random.nextInt(4));
    assertSame(
        source.resized("200%:method=directional:distance=max-channel:boundary=100"),
        Riemersma.doubled(source, Riemersma::largestGap, 100));
  }

  @ParameterizedTest
  @ValueSource(strings = {"zoom", "halve", "directional", "smooth-bresenham"})
  void aFactorOutOfRangeGoesThroughTheLevels(String method) {
    Pixels source = Pixels.noise(random, 40, 20, 1);
    Pixels half = Riemersma.halved(source);
    assertSame(source.resized("60%:method=" + method), Riemersma.walked(half, 24, 12, 0.5));
    assertSame(
        source.resized("20%:method=" + method),
        Riemersma.walked(Riemersma.halved(half), 8, 4, 0.5));
    assertSame(source.resized("75%:method=" + method), Riemersma.walked(source, 30, 15, 0.5));
    assertSame(source.resized("150%:method=" + method), Riemersma.walked(source, 60, 30, 0.5));
    assertSame(
        source.resized("350%:method=" + method),
        Riemersma.walked(doubled(doubled(source, 48), 48), 140, 70, 0.5));
  }

  @ParameterizedTest
  @ValueSource(ints = {90, 180, 270})
  void resultsAreDefinedOnTheUprightPicture(int degrees) {
    Pixels source = Pixels.of(27, 19, 3, (x, y, c) -> 101 + 7 * random.nextInt(3));
    Pixels upright = source;
    for (int turn = 0; turn < degrees; turn += 90) {
      upright = upright.transposed().mirrored();
    }
    for (String size :
        List.of(
            "mip2",
            "83%",
            "130%",
            "270%",
            "9x40:stretch",
            "70x20:cover:gravity=northeast",
            "12x12:pad")) {
      for (String method : List.of(":method=bresenham", ":method=zoom")) {
        assertSame(
            source.resized(size + method + ":rotate=" + degrees), upright.resized(size + method));
      }
    }
  }

  @Test
  void coverIsACropOfTheWholeEnlargement() {
    Pixels source = Pixels.of(5, 40, 3, (x, y, c) -> 100 + random.nextInt(40));
    Pixels whole = source.resized("45x:enlarge:method=zoom");
    assertSame(
        source.resized("45x30:cover:method=zoom"),
        Pixels.of(45, 30, 3, (x, y, c) -> whole.at(x, y + 165, c)));
  }

  @Test
  void sizesThatShareLevelsComeOutAsTheyDoAlone() {
    byte[] file = Pixels.noise(random, 90, 70, 3).encoded("png");
    Resampler all =
        Resampler.builder().sizes("40,20,mip2,300%,500%").options("method=zoom").build();
    try (Worker worker = all.newWorker()) {
      for (Rendition together : worker.resize(file).renditions()) {
        assertThat(worker.resize(file, Set.of(together.size())).renditions().get(0).content())
            .isEqualTo(together.content());
      }
    }
  }

  @Test
  void absurdEnlargementsAreMadeCheaplyOrRefused() {
    Pixels thread = Pixels.of(1, 5000, 1, (x, y, c) -> 77);
    assertThat(thread.resized("300x300:cover:method=zoom").samples())
        .hasSize(90_000)
        .containsOnly(77);
    Outcome outcome = Resampler.of("60000x1:cover:method=zoom").resize(thread.encoded("png"));
    assertThat(outcome)
        .isInstanceOfSatisfying(
            Outcome.Failed.class,
            failed -> {
              assertThat(failed.reason()).isEqualTo(Reason.TOO_LARGE);
              assertThat(failed.message()).contains("a level on the way to 60000x1-cover");
            });
  }

  private static Pixels doubled(Pixels gray, int boundary) {
    return Riemersma.doubled(gray, (a, b) -> Math.abs(a[0] - b[0]), boundary);
  }

  private static double distance(String measure, int[] a, int[] b) {
    int[] gaps = IntStream.range(0, 3).map(c -> Math.abs(a[c] - b[c])).toArray();
    int red = (a[0] + b[0]) / 2;
    return switch (measure) {
      case "interleaved" -> Math.abs(interleaved(a) - interleaved(b));
      case "luma" -> Math.abs(luma(a) - luma(b));
      case "weighted" ->
          (512 + red) * gaps[0] * gaps[0] / 256
              + 4 * gaps[1] * gaps[1]
              + (767 - red) * gaps[2] * gaps[2] / 256;
      default -> Arrays.stream(gaps).max().orElseThrow();
    };
  }

  private static int luma(int[] rgb) {
    return (77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2]) / 256;
  }

  private static int interleaved(int[] rgb) {
    int bits = 0;
    for (int bit = 7; bit >= 0; bit--) {
      for (int channel : new int[] {1, 0, 2}) {
        bits = 2 * bits + (rgb[channel] >> bit & 1);
      }
    }
    return bits;
  }

  private static void assertSame(Pixels actual, Pixels expected) {
    assertThat(actual.describe()).isEqualTo(expected.describe());
    assertThat(actual.samples()).isEqualTo(expected.samples());
  }
}
