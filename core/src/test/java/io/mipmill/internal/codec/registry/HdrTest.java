package io.mipmill.internal.codec.registry;

import static io.mipmill.internal.codec.registry.PngFiles.chunk;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Outcome;
import io.mipmill.internal.color.Curve;
import io.mipmill.internal.color.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** One colour, coded by the formulas of ITU-R BT.2100 with white at 203 cd/m2, must come back. */
class HdrTest {
  private static final int[] COLOR = {200, 60, 40};

  /** From ITU-R BT.2087. */
  private static final Matrix TO_BT2020 =
      new Matrix(0.6274, 0.3293, 0.0433, 0.0691, 0.9195, 0.0114, 0.0164, 0.0880, 0.8956);

  private static double[] brightness() {
    double[] light =
        Arrays.stream(COLOR)
            .mapToDouble(level -> 203 * Curve.SRGB.toLinear(level / 255.0))
            .toArray();
    return TO_BT2020.apply(light[0], light[1], light[2]);
  }

  private static double pq(double brightness) {
    double power = Math.pow(brightness / 10_000, 2610 / 16384.0);
    return Math.pow((3424 + 2413 * 32 * power) / (4096 + 2392 * 32 * power), 2523 / 32.0);
  }

  private static DoubleStream pq() {
    return Arrays.stream(brightness()).map(HdrTest::pq);
  }

  private static DoubleStream hlg() {
    double[] shown = brightness();
    double luminance = (0.2627 * shown[0] + 0.6780 * shown[1] + 0.0593 * shown[2]) / 1000;
    return Arrays.stream(shown)
        .map(channel -> channel / 1000 * Math.pow(luminance, -0.2 / 1.2))
        .map(
            scene ->
                scene <= 1 / 12.0
                    ? Math.sqrt(3 * scene)
                    : 0.17883277 * Math.log(12 * scene - 0.28466892) + 0.55991073);
  }

  private static byte[] png(DoubleStream stored, byte[]... chunks) {
    String pixel =
        stored
            .mapToObj(value -> "%04x".formatted(Math.round(65535 * value)))
            .collect(Collectors.joining());
    return PngFiles.file(
        PngFiles.header(1, 1, 16, 2), BoxFiles.join(chunks), PngFiles.data("00" + pixel));
  }

  private static byte[] cicp(int primaries, int transfer, int fullRange) {
    return chunk("cICP", new byte[] {(byte) primaries, (byte) transfer, 0, (byte) fullRange});
  }

  private static byte[] iccp(String name, byte[] profile) {
    return chunk("iCCP", BoxFiles.join(BoxFiles.text(name + "\0\0"), PngFiles.deflate(profile)));
  }

  private static List<String> assertComesBack(byte[] file) {
    Outcome.Resized made = (Outcome.Resized) Resampler.of("1").resize(file);
    assertThat(
            Pixels.read(made.renditions().get(0))
                .largestDifference(Pixels.of(1, 1, 3, (x, y, c) -> COLOR[c])))
        .isLessThanOrEqualTo(1);
    return made.warnings();
  }

  @Test
  void codePointsOutrankAProfile() {
    assertThat(assertComesBack(png(pq(), iccp("P3", IccFiles.displayP3()), cicp(9, 16, 1))))
        .singleElement()
        .asString()
        .contains("HDR");
  }

  @Test
  void theSystemGammaOfHlgAppliesToLuminance() {
    assertComesBack(png(hlg(), cicp(9, 18, 1)));
  }

  @Test
  void theRangeOfVideoIsExpanded() {
    assertComesBack(png(hlg().map(value -> (16 + 219 * value) * 256 / 65535), cicp(9, 18, 0)));
  }

  @Test
  void aProfileAloneCanMeanHdr() {
    char[] curve = new char[1024];
    for (int i = 0, light = 0; i < curve.length; curve[i++] = (char) light) {
      while (light < 65535 && pq((light + 0.5) / 6.5535) < i / 1023.0) {
        light++;
      }
    }
    assertComesBack(png(pq(), iccp("by its curve", IccFiles.bt2020(curve, Map.of()))));
    byte[] tag = BoxFiles.text("cicp\0\0\0\0\11\22\0\1");
    assertComesBack(
        png(
            hlg(),
            iccp("by its tag", IccFiles.bt2020(new char[] {0, 65535}, Map.of("cicp", tag)))));
    assertComesBack(png(pq(), iccp("ITUR_2100_PQ_FULL", IccFiles.displayP3())));
  }

  @Test
  void aProfileCanBeKeptOnlyIfItAgreesWithTheCodePoints() {
    byte[] profile = iccp("P3", IccFiles.displayP3());
    assertThat(Decoded.of(png(pq(), profile, cicp(12, 13, 1))).header().color().profile())
        .isEqualTo(IccFiles.displayP3());
    assertThat(Decoded.of(png(pq(), profile, cicp(1, 13, 1))).header().color().profile()).isNull();
  }
}
