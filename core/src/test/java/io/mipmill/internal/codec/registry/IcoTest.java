package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class IcoTest extends ReaderContract {
  IcoTest() {
    super(
        Format.ICO,
        Sample.exact("rgba.bitmap.ico"),
        Sample.exact("rgba.png-inside.ico"),
        Sample.exact("rgb.unpadded-mask.ico"));
  }

  @Test
  void countsThePictures() {
    assertThat(Decoded.of(Sample.bytes("rgba.png-inside.ico")).header().frames()).isEqualTo(2);
  }

  @Test
  void takesTheMaskWhenTheAlphaByteIsUnused() {
    String directory = "000001000100" + "0201000001002000" + "34000000" + "16000000";
    String header = "28000000" + "02000000" + "02000000" + "01002000" + "00".repeat(24);
    Decoded decoded =
        Decoded.of(HexFormat.of().parseHex(directory + header + "3020100060504000" + "40000000"));
    assertThat(decoded.argb(0, 0)).isEqualTo(0xff102030);
    assertThat(decoded.argb(1, 0) >>> 24).isZero();
  }
}
