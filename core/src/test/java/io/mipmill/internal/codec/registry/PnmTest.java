package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PnmTest extends ReaderContract {
  PnmTest() {
    super(
        Format.PNM,
        Sample.exact("rgb.binary.ppm"),
        Sample.exact("rgb.10-bit.ppm"),
        Sample.exact("gray.text.pgm"),
        Sample.exact("bilevel.binary.pbm"),
        Sample.exact("bilevel.text.pbm"),
        Sample.exact("rgba.16-bit.pam"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P2 1 1 100 40\n",
        "P2\n# a comment\n1 # another\n1\n1000\n400\n",
        "P2\r\n1 1\r\n5\r\n2",
        "P5 1 1 100\n(",
        "P5\n1\n1\n255 f",
        "P3 1 1 10 4 4 4\n",
        "P6 1 1 100\n(((",
        "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 1\nMAXVAL 100\nTUPLTYPE GRAYSCALE\nENDHDR\n("
      })
  void scalesByAnyMaximumWhateverTheSpacing(String file) {
    assertThat(Decoded.of(file.getBytes(ISO_8859_1)).argb(0, 0)).isEqualTo(0xff666666);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "TUPLTYPE HEIGHT_MAP\n"})
  void channelsOfUnknownMeaningAreUnsupported(String type) {
    String file = "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 1\nMAXVAL 255\n" + type + "ENDHDR\nf";
    Decoded.assertFails(file.getBytes(ISO_8859_1), Reason.UNSUPPORTED, "tuple type");
  }

  @Test
  void doesNotTakeAFirstSampleForSpacing() {
    assertThat(Decoded.of("P5 2 1 255\r\n#".getBytes(ISO_8859_1)).samples())
        .containsExactly('\n', '#');
  }
}
