package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Reason;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodecsTest {
  private static byte[] latin1(String text) {
    return text.getBytes(ISO_8859_1);
  }

  @Test
  void saysWhatAFileIsThatIsNoImage() {
    Decoded.assertFails(new byte[0], Reason.EMPTY, "empty");
    Decoded.assertFails(latin1("\n<!DOCTYPE html><svg>"), Reason.CORRUPT, "a web page");
    Decoded.assertFails(new byte[4096], Reason.CORRUPT, "zero bytes");
    Decoded.assertFails(new byte[] {1, 2, -3}, Reason.CORRUPT, "starting with 01 02 fd");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[.ShellClassInfo]\r\nIconResource=x",
        "BMW service history, 2004 to 2019",
        "P1 was the first prototype",
        "P3 2019 budget",
        "GIF collection",
        "\0\0\0\1Bud1\0\0\20\0\0\0\b\0\0\0\20\0\0\0\0\0",
        "\0\0\0\30ftypmp42\0\0\0\0mp42isom",
        "\0\0\1\0\0\17\0\200\0\3\0pOS/2\0\0\0\0\0\0",
        "<?xml version='1.0'?><x:xmpmeta/>"
      })
  void doesNotTakeOtherFilesForImages(String head) {
    assertThat(Codecs.isImage(latin1(head))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "ff0afa7f, JPEG XL",
    "42412800000000000000000000004349, OS/2 icon",
    "43491a00000000000000400000000c000000, OS/2 icon",
    "0000001866747970637278200000000163727820, camera RAW",
    "49492a00100000004352020000000000, camera RAW",
    "3c3f786d6c3f3e0a3c737667, SVG"
  })
  void refusesKnownKindsByName(String hex, String kind) {
    byte[] file = HexFormat.of().parseHex(hex);
    assertThat(Codecs.isImage(file)).isTrue();
    Decoded.assertFails(file, Reason.UNSUPPORTED, kind);
  }

  @ParameterizedTest
  @CsvSource({"a.JPG,true", "a.b/c.NEF,true", ".png,true", "png,false", "a.png.crc,false"})
  void knowsImagesByExtension(String name, boolean image) {
    assertThat(Codecs.isImageName(name)).isEqualTo(image);
  }
}
