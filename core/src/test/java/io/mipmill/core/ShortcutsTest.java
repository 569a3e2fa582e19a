package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Rendition;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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

  @Test
  void colourIsLeftCoarseOnlyInAPlainPictureThatIsReducedFar() {
    byte[] plain = rainbow(1);
    assertThat(worstPsnr(plain, "900")).isGreaterThan(48).isFinite();
    assertThat(worstPsnr(plain, "1100")).isInfinite();
    assertThat(worstPsnr(rainbow(90), "900")).isInfinite();
  }

  /** Four megapixels of narrow, saturated bands: harder on colour than a photograph. */
  private static byte[] rainbow(int grain) {
    Random random = new Random(7);
    return Pixels.of(
            2402,
            1701,
            3,
            (x, y, c) ->
                (int) (110 + 50 * Math.sin((x + 2 * y) / 12.0 + 2 * c)) + random.nextInt(grain))
        .encoded("jpeg");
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
