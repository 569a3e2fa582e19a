package io.mipmill.internal.codec.registry;

import static io.mipmill.internal.codec.registry.TiffFiles.page;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Outcome;
import io.mipmill.internal.pixel.SampleRange;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scientific and elevation data, as a user sees it. */
class SampleRangeTest {
  private static final int LEAST = 340;
  private static final int MOST = 341;
  private static final int MAX_SAMPLE_VALUE = 281;
  private static final int GDAL_NO_DATA = 42113;

  /** Returns one row of grey, of a type such as i16, with more fields as pairs of tag and value. */
  private static byte[] tiff(String type, String values, int... more) {
    int bits = Integer.parseInt(type.substring(1));
    List<Double> numbers = Arrays.stream(values.split(" ")).map(Double::valueOf).toList();
    StringBuilder data = new StringBuilder();
    for (double number : numbers) {
      long stored = type.equals("f32") ? Float.floatToIntBits((float) number) : (long) number;
      data.append(HexFormat.of().toHexDigits(stored, bits / 4));
    }
    Map<Integer, Integer> page = page(numbers.size(), 1, 1, more);
    page.put(TIFF.TAG_BITS_PER_SAMPLE, bits);
    page.put(TIFF.TAG_SAMPLE_FORMAT, 1 + "uif".indexOf(type.charAt(0)));
    return TiffFiles.file(data.toString(), page);
  }

  private static void assertShown(byte[] file, String options, String grays, String warning) {
    Outcome.Resized made =
        (Outcome.Resized) Resampler.of("100%:format=png:" + options).resize(file);
    assertThat(Pixels.read(made.renditions().get(0)).samples())
        .containsExactly(Arrays.stream(grays.split(" ")).mapToInt(Integer::parseInt).toArray());
    if (warning.isEmpty()) {
      assertThat(made.warnings()).isEmpty();
    } else {
      assertThat(made.warnings()).singleElement().asString().contains(warning, "--range");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "i16, 600 1600 800, auto, 0 255 51, 600..1600",
    "i16, -400 600 -200, auto, 0 255 51, -400..600",
    "i16, -32768 600 1600 800, auto, 0 0 255 51, 600..1600",
    "i16, 0 32767 6554, auto, 0 255 51, ''",
    "i16, -32000 32767 129, auto, 3 255 128, ''",
    "i16, -32768 32767 600, full, 0 255 130, ''",
    "i16, 600 1600 800, 0..2550, 60 160 80, ''",
    "u32, 10 15 11, auto, 0 255 51, 10..15",
    "i64, 10 15 11, auto, 0 255 51, 10..15",
    "f32, NaN -9999 -3.4e38 250 300 260, auto, 0 0 0 0 255 51, 250..300",
    "f32, 1e-6 6e-6 2e-6, auto, 0 255 51, 0.000001..0.000006",
    "f32, 0 0.2158 1.02, auto, 0 128 255, ''",
    "f32, 250 0.2158, full, 255 128, ''",
    "f32, -1 1 -0.6 7, -1..1, 0 255 51 255, ''",
    "f32, 7 7, auto, 255 255, one value",
    "u16, 0 4095 1028, auto, 0 16 4, 0..4095",
    "u16, 0 4095 1028, full, 0 16 4, ''",
    "u16, 0 4095 819, 0..4095, 0 255 51, ''",
    "u16, 0 30840, auto, 0 120, ''",
    "u8, 0 1 5, 0..5, 0 51 255, ''"
  })
  void showsValuesInTheRangeThatFits(
      String type, String values, String range, String grays, String warning) {
    assertShown(tiff(type, values), "range=" + range, grays, warning);
  }

  @Test
  void honoursADeclaredRangeUnlessToldOtherwise() {
    byte[] twelveBits = tiff("u16", "819 4095", MAX_SAMPLE_VALUE, 4095);
    assertShown(twelveBits, "range=auto", "51 255", "");
    assertShown(twelveBits, "range=full", "3 16", "");
    assertShown(tiff("f32", "160 260", LEAST, 100, MOST, 355), "range=auto", "60 160", "");
  }

  @Test
  void gapsDoNotHideThatAPictureIsDark() {
    byte[] file = tiff("u16", "65535 1028 4095", GDAL_NO_DATA, 0);
    // The last field becomes text, which lies behind the samples.
    ByteBuffer.wrap(file)
        .put(32, "65535".getBytes(ISO_8859_1))
        .position(TiffFiles.position(0) + 2 + 6 * 12 + 2)
        .putShort(TIFF.TYPE_ASCII)
        .putInt(6)
        .putInt(32);
    assertShown(file, "range=auto", "255 4 16", "0..4095");
    assertShown(file, "range=0..4095", "0 64 255", "");
  }

  @Test
  void ignoresADeclaredRangeThatIsFalseOrOnlyStatistics() {
    assertShown(tiff("u16", "13107 65535", MAX_SAMPLE_VALUE, 255), "range=auto", "51 255", "");
    assertShown(tiff("u8", "20 240", MAX_SAMPLE_VALUE, 240), "range=auto", "20 240", "");
    assertShown(tiff("f32", "0.2158 1", LEAST, 0, MOST, 1), "range=auto", "128 255", "");
  }

  @Test
  void reachesPngAndPnmInTheirOwnUnits() {
    byte[] png = PngFiles.file(PngFiles.header(2, 1, 16, 0), PngFiles.data("00" + "0333" + "0fff"));
    assertShown(png, "range=auto", "3 16", "0..4095");
    assertShown(png, "range=0..4095", "51 255", "");
    assertShown("P2 2 1 1000 20 100\n".getBytes(ISO_8859_1), "range=0..100", "51 255", "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"5..5", "9..1", "1-9", "..4", "0..1e999", "NaN..1", "half"})
  void refusesWhatIsNoRange(String text) {
    assertThatThrownBy(() -> SampleRange.parse(text)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void hasOneSpellingForTheFingerprint() {
    assertThat(SampleRange.parse("-0.0..4.0950e3")).hasToString("0..4095");
  }
}
