package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.imageio.Tga;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TgaTest extends ReaderContract {
  TgaTest() {
    super(
        Format.TGA,
        Sample.exact("rgb.bottom-up.tga"),
        Sample.exact("rgba.top-down-rle.tga"),
        Sample.exact("gray.plain.tga"),
        Sample.exact("gray_alpha.plain.tga"),
        Sample.exact("palette.plain.tga"));
  }

  @Test
  void readsAFileShorterThanAFooter() {
    byte[] file = HexFormat.of().parseHex("000002" + "00".repeat(9) + "010001001800" + "302010");
    assertThat(Decoded.of(file).argb(0, 0)).isEqualTo(0xff102030);
  }

  @Test
  void isNotSeenInRandomBytes() {
    Random random = new Random(1);
    byte[] head = new byte[64];
    for (int i = 0; i < 100_000; i++) {
      random.nextBytes(head);
      assertThat(Tga.isHeader(head)).isFalse();
    }
  }

  /** Each row: the image type, the two pixels, and the alpha of each. */
  @ParameterizedTest
  @CsvSource({
    "02, 30201000 30201080, 0, 128",
    "02, 30201000 30201000, 255, 255",
    "0a, 8030201000 00302010ff, 0, 255",
    "0a, 8130201000, 255, 255"
  })
  void findsAlphaThatTheHeaderDoesNotDeclare(String type, String pixels, int left, int right) {
    String file =
        "0000" + type + "00".repeat(9) + "020001002000" + pixels.replace(" ", "") + "00".repeat(8);
    Decoded decoded = Decoded.of(HexFormat.of().parseHex(file));
    assertThat(List.of(decoded.argb(0, 0), decoded.argb(1, 0)))
        .containsExactly(left << 24 | 0x102030, right << 24 | 0x102030);
  }

  @Test
  void aPaletteWhoseFourthBytesAreAllZeroIsOpaque() {
    String file =
        "000101" + "0000" + "0200" + "20" + "00000000" + "010001000800" + "0000000030201000" + "01";
    assertThat(Decoded.of(HexFormat.of().parseHex(file)).argb(0, 0)).isEqualTo(0xff102030);
  }
}
