package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class PsdTest extends ReaderContract {
  private static final String NO_SECTION = "00000000";

  PsdTest() {
    super(
        Format.PSD,
        Sample.exact("rgb.rle.psd"),
        Sample.exact("rgb.large-format.psb"),
        Sample.exact("gray.16-bit.psd"),
        Sample.exact("palette.plain.psd"));
  }

  /** Returns a file of one 8-bit pixel. */
  private static byte[] psd(int mode, String resources, String layers, String samples) {
    String header =
        "384250530001000000000000%04x00000001000000010008%04x"
            .formatted(samples.length() / 2, mode);
    return HexFormat.of()
        .parseHex(header + NO_SECTION + section(resources) + section(layers) + "0000" + samples);
  }

  private static String section(String hex) {
    return "%08x%s".formatted(hex.length() / 2, hex);
  }

  @Test
  void takesTheWhiteOutOfATransparentComposite() {
    String minusOneLayer = section("ffff");
    String inTaggedBlock = NO_SECTION + NO_SECTION + "3842494d4c723136" + section("ffff0000");
    for (String layers : List.of(minusOneLayer, inTaggedBlock)) {
      assertThat(Decoded.of(psd(3, "", layers, "ffcccc33")).argb(0, 0)).isEqualTo(0x33ff0000);
    }
  }

  @Test
  void leavesColorsAloneThatCannotHaveBeenOnWhite() {
    assertThat(Decoded.of(psd(3, "", section("ffff"), "ff102033")).argb(0, 0))
        .isEqualTo(0x33ff1020);
  }

  @Test
  void doesNotTakeASavedSelectionForAlpha() {
    assertThat(Decoded.of(psd(3, "", section("0001"), "10203000")).samples())
        .containsExactly(0x10, 0x20, 0x30);
  }

  @Test
  void readsLabAndInvertedInks() {
    assertThat(Decoded.of(psd(9, "", "", "808080")).argb(0, 0)).isEqualTo(0xff777777);
    assertThat(Decoded.of(psd(4, "", "", "ffffffff")).argb(0, 0)).isEqualTo(0xffffffff);
  }

  @Test
  void refusesTheBlankThatStandsInForAComposite() {
    String notMerged = "3842494d04210000" + section("000000010000");
    Decoded.assertFails(
        psd(3, notMerged, section("0001"), "ffffff"), Reason.UNSUPPORTED, "Maximize Compatibility");
  }
}
