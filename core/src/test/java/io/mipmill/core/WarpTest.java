package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.option.Sizes;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.Limits;
import io.mipmill.internal.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WarpTest {
  private final Random random = new Random(5);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nearest",
        "bilinear",
        "bilinear-lut",
        "bilinear-3x3",
        "bicubic",
        "mitchell",
        "lanczos3:blur=2"
      })
  void rectifyingTheWholeFrameIsAPlainResize(String method) {
    Pixels source =
        Pixels.of(
            21, 14, 4, (x, y, c) -> c == 3 ? 150 + random.nextInt(60) : 120 + random.nextInt(60));
    for (String size :
        List.of(
            "100%",
            "47x37:stretch", "30x30:cover:edge=mirror", "19x13:stretch:edge=wrap:light=encoded")) {
      String plain = size + ":method=" + method;
      assertThat(
              source
                  .resized(plain + ":perspective=0,0,21,0,21,14,0,14")
                  .largestDifference(source.resized(plain)))
          .as(plain)
          .isLessThanOrEqualTo(1);
    }
  }

  @Test
  void supersamplingAveragesPointsAsThePlainResizeDoes() {
    Pixels source = Pixels.noise(random, 24, 12, 3);
    Pixels warped =
        source.resized("25%:method=nearest:supersample=4:perspective=0,0,24,0,24,12,0,12");
    assertThat(warped.largestDifference(source.resized("25%:method=box"))).isLessThanOrEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "lanczos3, 45",
    "bicubic, 45",
    "bilinear, 40",
    "nearest, 28",
    "zoom, 30",
    "bresenham, 28"
  })
  void aRotationAndItsInverseGiveThePictureBack(String method, double decibels) {
    Pixels source = waves(60, 40);
    Pixels there = source.resized("100%:rotate=30:method=" + method);
    // 60 cos 30 + 40 sin 30 is 71.96, and 60 sin 30 + 40 cos 30 is 64.64.
    assertThat(there.describe()).isEqualTo("72x65x3");
    Pixels back = there.resized("100%:rotate=-30:method=" + method);
    assertThat(back.describe()).isEqualTo("95x93x3");
    Pixels expected = Pixels.of(50, 30, 3, (x, y, c) -> wave(x + 5, y + 5, c));
    Pixels centre = Pixels.of(50, 30, 3, (x, y, c) -> back.at(x + 22, y + 31, c));
    // The canvas grew by an odd number, which leaves the picture half a pixel over.
    assertThat(centre.psnr(Pixels.of(50, 30, 3, (x, y, c) -> wave(x + 4.5, y + 4.5, c))))
        .isGreaterThan(decibels)
        .isGreaterThan(centre.psnr(expected));
  }

  @ParameterizedTest
  @CsvSource({"lanczos3, 45", "bicubic, 45", "zoom, 33"})
  void aPhotographedPageIsRectified(String method, double decibels) {
    // A camera that sees the page's point (u, v) at (20 + u, 10 + v) / (1 + v / 200) + (30, 0).
    Pixels photo =
        Pixels.of(
            160,
            90,
            3,
            (x, y, c) -> {
              double v = (y + 0.5 - 10) / (1 - (y + 0.5) / 200);
              return wave((x + 0.5 - 30) * (1 + v / 200) - 20 - 0.5, v - 0.5, c);
            });
    String corners = ":perspective=50,10,150,10,126,48,46,48:method=" + method;
    assertThat(photo.resized("100%" + corners).describe()).isEqualTo("100x45x3");
    Pixels page = photo.resized("100x50:stretch" + corners);
    assertThat(page.psnr(waves(100, 50))).isGreaterThan(decibels);
    assertThat(
            photo
                .resized("50x100:stretch:rotate=90" + corners)
                .psnr(waves(100, 50).transposed().mirrored()))
        .isGreaterThan(decibels);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lanczos3", "box", "nearest", "bilinear", "bicubic", "bresenham", "zoom"})
  void aStrongReductionDoesNotAlias(String method) {
    Pixels stripes = Pixels.of(400, 400, 1, (x, y, c) -> (x + y) % 2 * 255);
    boolean quick = method.equals("bresenham") || method.equals("zoom");
    for (String warp : List.of("rotate=17", "perspective=150,20,250,20,395,380,5,380")) {
      Pixels small = stripes.resized("30x30:stretch:" + warp + ":method=" + method);
      for (int sample : Pixels.of(14, 14, 1, (x, y, c) -> small.at(x + 8, y + 8, 0)).samples()) {
        assertThat(sample).as(warp).isCloseTo(quick ? 127 : 188, within(quick ? 12 : 3));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lanczos3", "bilinear", "bresenham", "zoom"})
  void bareCornersTakeTheBackgroundOrStayTransparent(String method) {
    String size = "100%:rotate=45:method=" + method;
    Pixels gray = Pixels.of(20, 20, 1, (x, y, c) -> 50);
    Pixels clear = Pixels.of(20, 20, 4, (x, y, c) -> 200);
    assertThat(Riemersma.pixel(gray.resized(size), 0, 0)).containsExactly(255);
    assertThat(Riemersma.pixel(gray.resized(size + ":background=ff8000"), 0, 0))
        .containsExactly(255, 128, 0);
    assertThat(gray.resized(size + ":background=ffffff00").at(0, 0, 1)).isZero();
    assertThat(clear.resized(size).at(0, 0, 3)).isZero();
    assertThat(Riemersma.pixel(clear.resized(size + ":background=ffffff"), 0, 0)).containsOnly(255);
    assertThat(Riemersma.pixel(clear.resized(size + ":background=ffffff"), 14, 14))
        .containsOnly(200);
    assertThat(clear.resized(size + ":format=jpeg:quality=100").at(0, 0, 0)).isGreaterThan(250);
  }

  @ParameterizedTest
  @CsvSource({"30, 20", "1, 50"})
  void softEdgesKeepTheArea(int width, int height) {
    Pixels black = Pixels.of(width, height, 1, (x, y, c) -> 0);
    int[] samples = black.resized("100%:rotate=25:method=bilinear:light=encoded").samples();
    assertThat(Arrays.stream(samples).mapToDouble(level -> 1 - level / 255.0).sum())
        .isCloseTo(width * height, within(1.0));
    assertThat(Arrays.stream(samples).distinct().count()).isGreaterThan(20);
  }

  @Test
  void rotationIsClockwise() {
    Pixels darkTop = Pixels.of(40, 40, 1, (x, y, c) -> y < 20 ? 0 : 200);
    for (String method : List.of("lanczos3", "zoom")) {
      Pixels turned = darkTop.resized("100%:rotate=80:method=" + method);
      assertThat(new int[] {turned.at(10, 23, 0), turned.at(36, 23, 0)}).containsExactly(200, 0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "400:rotate=33",
        "400:rotate=33:method=nearest",
        "400:rotate=33:method=zoom",
        "100%:perspective=9000,900,9400,930,9380,1300,9010,1280"
      })
  void aSmallResultOfAHugeSourceNeedsLittleMemory(String size) {
    Shape huge = new Shape(17_000, 12_000, Layout.RGB, 8);
    Header header =
        new Header(
            Format.PNG,
            huge,
            Orientation.QUARTER_TURN,
            SourceColor.SRGB,
            SampleType.Plain.DIRECT,
            1);
    Limits none = new Limits(Long.MAX_VALUE, Long.MAX_VALUE);
    assertThat(Plan.of(header, Sizes.parse(List.of(size), List.of()), none).memory())
        .isLessThan(40e6);
  }

  private static Pixels waves(int width, int height) {
    return Pixels.of(width, height, 3, WarpTest::wave);
  }

  private static int wave(double x, double y, int channel) {
    return (int) Math.round(130 + 50 * Math.sin(x / 4 + channel) + 50 * Math.cos(y / 5 - channel));
  }
}
