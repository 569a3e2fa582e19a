package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Outcome;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.metadata.MetadataPolicy;
import io.mipmill.internal.pixel.Orientation;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetadataTest {
  private static final byte[] TAGGED = Sample.bytes("rgb.every-tag.jpg");
  private static final String[] PRIVATE = {"Pinhole", "SN4711", "WGS-84", "Secretville"};

  /**
   * Each row: the tag, the size that fits 20x16, and the corner where the stored first one goes.
   */
  @ParameterizedTest
  @CsvSource({
    "0,20,10,0,0", "1,20,10,0,0", "2,20,10,19,0", "3,20,10,19,9", "4,20,10,0,9",
    "5,8,16,0,0", "6,8,16,7,0", "7,8,16,7,15", "8,8,16,0,15", "9,20,10,0,0"
  })
  void theBoxAppliesAfterTurningAndNoStaleTagIsLeft(int tag, int width, int height, int x, int y) {
    byte[] plain = Pixels.of(64, 32, 1, (u, v, c) -> u < 16 && v < 16 ? 0 : 255).encoded("jpeg");
    byte[] file = JpegFiles.withExif(plain, TiffFiles.file("", Map.of(274, tag)));
    byte[] output = resize(file, "20x16:metadata=all");
    Pixels upright = Pixels.read(output);
    assertThat(upright.describe()).isEqualTo(width + "x" + height + "x1");
    assertThat(upright.at(x, y, 0)).isLessThan(30);
    assertThat(Decoded.of(output).header().orientation()).isEqualTo(Orientation.UPRIGHT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "png", "webp", "tiff"})
  void eachPolicyCarriesWhatItSays(String format) {
    String size = "16:format=" + format;
    assertThat(text(resize(TAGGED, size))).doesNotContain(PRIVATE).doesNotContain("rights", "Zoë");
    assertThat(text(resize(TAGGED, size + ":metadata=copyright")))
        .contains("Zoë & Co", "EXIF rights")
        .doesNotContain(PRIVATE)
        .doesNotContain("private");
    assertThat(text(resize(TAGGED, size + ":metadata=all")))
        .contains(PRIVATE)
        .contains("EXIF rights");
  }

  @Test
  void allLeavesOutWhatNoLongerHolds() {
    Metadata carried = Decoded.of(resize(TAGGED, "16:metadata=all")).metadata();
    assertThat(text(carried.xmp())).contains("PixelXDimension=\"9\"").doesNotContain("Orientation");
    byte[] width = ByteBuffer.allocate(12).putInt(0xA0020004).putInt(1).putInt(9).array();
    assertThat(JpegFiles.text(carried.exif()))
        .contains(JpegFiles.text(width))
        .doesNotContain("JFIF");
    assertThat(carried.namesAdobeRgb()).isFalse();
    assertThat(text(carried.iptc())).contains("private");
  }

  @Test
  void aCameraNamesAdobeRgbWithoutAProfile() {
    byte[] profiled = JpegFiles.withProfile(Sample.bytes("rgb.baseline.jpg"), IccFiles.adobeRgb());
    Pixels expected = Pixels.read(resize(profiled, "100%:format=png:rotate=90"));
    assertThat(Pixels.read(resize(TAGGED, "100%:format=png")).largestDifference(expected))
        .isLessThanOrEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"2,true", "1,false", "65535,false"})
  void soDoesAColourSpaceOfTwo(int space, boolean adobe) {
    byte[] exif =
        TiffFiles.file("", List.of(Map.of(34665, TiffFiles.position(1)), Map.of(40961, space)));
    assertThat(new Metadata(exif, null).namesAdobeRgb()).isEqualTo(adobe);
    Map<Integer, Integer> page = TiffFiles.page(1, 1, 2, 277, 3, 34665, TiffFiles.position(1));
    byte[] tiff = TiffFiles.file("", List.of(page, Map.of(40961, space)));
    assertThat(Decoded.of(tiff).header().color().toSrgb() != null).isEqualTo(adobe);
  }

  @Test
  void noTagPromisesAClipThatIsGone() {
    String packet =
        "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
            + "<r:Description xmlns:c='http://ns.google.com/photos/1.0/camera/' c:MotionPhoto='1'"
            + " c:MotionPhotoPresentationTimestampUs='5' c:MicroVideoOffset='9' c:BurstID='kept'/></r:RDF>";
    Metadata carried =
        new Metadata(null, packet.getBytes(UTF_8))
            .forOutput(MetadataPolicy.ALL, 1, 1, warning -> {});
    assertThat(text(carried.xmp())).contains("kept").doesNotContain("MotionPhoto", "MicroVideo");
  }

  @Test
  void creditIsFoundInIptcAlone() {
    Metadata iptc = new Metadata(null, null, Decoded.of(TAGGED).metadata().iptc());
    Metadata credit = iptc.forOutput(MetadataPolicy.COPYRIGHT, 1, 1, warning -> {});
    assertThat(text(credit.exif())).contains("IPTC creator", "IPTC rights");
    assertThat(text(credit.xmp())).contains("IPTC creator", "IPTC rights");
    assertThat(credit.iptc()).isNull();
  }

  @Test
  void damagedBlocksAreLeftOutWithAWarning() {
    byte[] entity = "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>".getBytes(UTF_8);
    List<String> warnings = new ArrayList<>();
    Metadata carried =
        new Metadata(new byte[] {'I', 'I', 0}, entity)
            .forOutput(MetadataPolicy.ALL, 1, 1, warnings::add);
    assertThat(carried).isEqualTo(Metadata.NONE);
    assertThat(warnings)
        .containsExactly(
            "the EXIF metadata is damaged and is left out",
            "the XMP metadata is damaged and is left out");
  }

  @Test
  void noDamageToMetadataStopsThePicture() {
    Random random = new Random(7);
    int tables = JpegFiles.findLast(TAGGED, JpegFiles.DQT);
    int exif = JpegFiles.text(TAGGED).indexOf("Exif") + 6;
    int length = ByteBuffer.wrap(TAGGED).getChar(exif - 8) - 8;
    assertThat(exif + length).isLessThan(tables);
    Resampler resampler = Resampler.of("a=8:metadata=all,b=8:metadata=all:format=tiff");
    for (int round = 0; round < 400; round++) {
      byte[] file = JpegFiles.set(TAGGED, exif + random.nextInt(length), random.nextInt());
      assertThat(resampler.resize(file)).as("round " + round).isInstanceOf(Outcome.Resized.class);
    }
  }

  @Test
  void oneFilesPrefixesDoNotRenameTheNexts() {
    for (String namespace : List.of("urn:one", "urn:two")) {
      String packet =
          "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
              + "<r:Description xmlns:own='%s' own:tag='1'/></r:RDF>".formatted(namespace);
      Metadata source = new Metadata(null, packet.getBytes(UTF_8));
      assertThat(text(source.forOutput(MetadataPolicy.ALL, 1, 1, warning -> {}).xmp()))
          .contains("own:tag=");
    }
  }

  private static byte[] resize(byte[] file, String size) {
    return Resampler.of(size).resize(file).renditions().get(0).content();
  }

  private static String text(byte[] bytes) {
    return new String(bytes, UTF_8);
  }
}
