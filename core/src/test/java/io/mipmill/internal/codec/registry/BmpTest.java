package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.internal.pixel.SampleType;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BmpTest extends ReaderContract {
  BmpTest() {
    super(
        Format.BMP,
        Sample.exact("rgb.plain.bmp"),
        Sample.exact("rgba.bit-masks.bmp"),
        Sample.exact("gray.gray-palette.bmp"),
        Sample.exact("palette.rle.bmp"),
        Sample.exact("bilevel.os2.bmp"),
        Sample.lossy("rgb.565.bmp", 8));
  }

  private static SampleType storage(String name) {
    return Decoded.of(Sample.bytes(name)).header().storage();
  }

  @Test
  void reportsHowThePixelsAreStored() {
    assertThat(storage("rgb.plain.bmp")).isEqualTo(SampleType.Plain.DIRECT);
    assertThat(storage("rgb.565.bmp")).isEqualTo(SampleType.Plain.RGB565);
    assertThat(storage("bilevel.os2.bmp")).isEqualTo(SampleType.Plain.BILEVEL);
    assertThat(storage("palette.rle.bmp")).isInstanceOf(SampleType.Indexed.class);
  }

  /** Rows from the bottom up, as runs: an early end of a row or of the picture, and a jump. */
  @ParameterizedTest
  @CsvSource({
    "0201 0000 0201 0000 0201 0001, 111111",
    "0101 0000 0000 0201 0001, 110010",
    "0201 0001, 000011",
    "0002 0101 0101 0000 0101 0001, 100100"
  })
  void leavesTheFirstColorWhereRunsSkipPixels(String runs, String expected) {
    String start = "424d" + "00".repeat(8) + "3e000000" + "28000000" + "02000000" + "03000000";
    String rest =
        "01000800"
            + "01000000"
            + "%02x".formatted(runs.replace(" ", "").length() / 2)
            + "00".repeat(11)
            + "02000000"
            + "00000000";
    String palette = "00000000" + "01010100";
    byte[] file = HexFormat.of().parseHex(start + rest + palette + runs.replace(" ", ""));
    assertThat(HexFormat.of().formatHex(Decoded.of(file).samples()).replaceAll(".(.)", "$1"))
        .isEqualTo(expected);
  }

  @Test
  void readsAnEmbeddedProfile() {
    byte[] plain = Sample.bytes("rgba.bit-masks.bmp");
    byte[] profile = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
    ByteBuffer file = ByteBuffer.allocate(plain.length + profile.length).put(plain).put(profile);
    file.put(70, "DEBM".getBytes(ISO_8859_1)).order(ByteOrder.LITTLE_ENDIAN);
    file.putInt(126, plain.length - 14).putInt(130, profile.length);
    assertThat(Decoded.of(file.array()).header().color().profile()).isEqualTo(profile);
  }

  /** Each row: the length of the header, and the fourth byte and the alpha of two pixels. */
  @ParameterizedTest
  @CsvSource({"40,0,128,0,128", "124,255,7,255,7", "40,0,0,255,255", "108,0,0,255,255"})
  void findsAlphaThatTheHeaderDoesNotDeclare(
      int length, int top, int bottom, int topAlpha, int bottomAlpha) {
    ByteBuffer file = ByteBuffer.allocate(14 + length + 8).order(ByteOrder.LITTLE_ENDIAN);
    file.put("BM".getBytes(ISO_8859_1)).putInt(10, 14 + length).putInt(14, length);
    file.putInt(18, 1).putInt(22, 2).putShort(26, (short) 1).putShort(28, (short) 32);
    file.putInt(14 + length, bottom << 24 | 0x102030).putInt(18 + length, top << 24 | 0x405060);
    Decoded decoded = Decoded.of(file.array());
    assertThat(List.of(decoded.argb(0, 0), decoded.argb(0, 1)))
        .containsExactly(topAlpha << 24 | 0x405060, bottomAlpha << 24 | 0x102030);
    assertThat(decoded.header().shape().layout().hasAlpha()).isEqualTo(top + bottom > 0);
  }
}
