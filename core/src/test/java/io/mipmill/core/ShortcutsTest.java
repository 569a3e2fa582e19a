package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.jpeg.JpegRecipe;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reduced decoding and cascades, against the exact result. */
class ShortcutsTest {
  /** Smooth enough to be reduced in decoding, and steep enough that a shift or stretch shows. */
  private static final byte[] WAVES =
      Pixels.of(
              2003,
              1501,
              3,
              (x, y, c) -> (int) (128 + 60 * Math.sin(x / 40.0 + c) + 60 * Math.cos(y / 45.0)))
          .encoded("jpeg");

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 6, 7})
  void sidesThatAreNoMultipleOfTheReductionDoNotMoveThePicture(int orientation) {
    for (String size : List.of("200", "40", "90x90:cover:gravity=southeast")) {
      assertThat(worstPsnr(oriented(WAVES, orientation), size))
          .as(size)
          .isGreaterThan(52)
          .isFinite();
    }
  }

  @Test
  void fineBrightDetailIsNotDarkenedByAReducedDecode() {
    Random random = new Random(7);
    byte[] glitter =
        Pixels.of(1600, 1200, 1, (x, y, c) -> random.nextInt(12) == 0 ? 230 : 30).encoded("jpeg");
    assertThat(worstPsnr(glitter, "100")).isGreaterThan(48);
    assertThat(worstPsnr(glitter, "mip")).isGreaterThan(48).isFinite();
  }

  static Stream<Arguments> hardPictures() {
    Random random = new Random(7);
    return Stream.of(
        hard("stars", (x, y, c) -> (x * 31 + y * y * 17 + x * y) % 307 == 0 ? 240 : 4),
        hard("small print", (x, y, c) -> y / 40 == 5 && y % 9 < 6 && (x * x + y) % 7 < 2 ? 0 : 255),
        hard("a patch of stripes", (x, y, c) -> x / 100 == 3 && y / 60 == 2 ? x % 2 * 255 : 128),
        hard("narrow bands", (x, y, c) -> c == x / 3 % 2 * 2 ? 255 : 0),
        hard("bands on the blocks' edges", (x, y, c) -> c == y / 32 % 2 * 2 ? 255 : 0),
        hard("faint bands", (x, y, c) -> 105 + (x / 3 % 2 == 0 ? 20 : -20) * (c - 1)),
        hard("waves from black", (x, y, c) -> (int) (128 + 127 * Math.cos(x * Math.PI / 5 + 0.4))),
        hard("zone plate", (x, y, c) -> (int) (128 + 30 * Math.cos((x * x + y * y) / 800.0))),
        hard("noise at black", (x, y, c) -> Math.max(0, (int) (5 * random.nextGaussian()))),
        hard("flat colour", (x, y, c) -> 13 + 94 * c));
  }

  private static Arguments hard(String name, Pixels.Painter painter) {
    return Arguments.of(name, Pixels.of(1210, 403, 3, painter));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("hardPictures")
  void drawnPicturesStayWithinThePromise(String name, Pixels picture) {
    byte[] baseline = JpegRecipe.at(2, 2).write(picture);
    assertThat(worstPsnr(baseline, "400")).isGreaterThan(48);
    assertThat(worstPsnr(baseline, "100")).isGreaterThan(48);
    byte[] progressive = JpegRecipe.at(2, 1).inScans().write(picture);
    assertThat(worstPsnr(progressive, "120x20:cover")).isGreaterThan(48);
  }

  @Test
  void aSourceWithAnotherCurveIsReducedInThatCurve() {
    byte[] exif =
        HexFormat.of()
            .parseHex(
                "ffd8ffe10034457869660000"
                    + "4d4d002a00000008"
                    + "000187690004000000010000001a00000000"
                    + "0001a0010003000000010002000000000000");
    byte[] adobe =
        ByteBuffer.allocate(exif.length + WAVES.length - 2)
            .put(exif)
            .put(WAVES, 2, WAVES.length - 2)
            .array();
    assertThat(worstPsnr(adobe, "200")).isGreaterThan(50).isFinite();
    Resampler plain = Resampler.of("200:format=png");
    assertThat(
            Pixels.read(plain.resize(adobe).renditions().get(0))
                .psnr(Pixels.read(plain.resize(WAVES).renditions().get(0))))
        .isLessThan(40);
  }

  /** Is infinite if no shortcut was taken. */
  private static double worstPsnr(byte[] jpeg, String size) {
    List<Rendition> quick = Resampler.of(size + ":format=png").resize(jpeg).renditions();
    List<Rendition> exact = Resampler.of(size + ":format=png:exact").resize(jpeg).renditions();
    double worst = Double.POSITIVE_INFINITY;
    for (int i = 0; i < exact.size(); i++) {
      worst = Math.min(worst, Pixels.read(quick.get(i)).psnr(Pixels.read(exact.get(i))));
    }
    return worst;
  }

  /** Puts an EXIF segment with one tag after the start marker. */
  private static byte[] oriented(byte[] jpeg, int orientation) {
    byte[] start =
        HexFormat.of()
            .parseHex(
                "ffd8ffe10022457869660000"
                    + "4d4d002a000000080001"
                    + "0112000300000001000"
                    + orientation
                    + "0000"
                    + "00000000");
    return ByteBuffer.allocate(start.length + jpeg.length - 2)
        .put(start)
        .put(jpeg, 2, jpeg.length - 2)
        .array();
  }
}
