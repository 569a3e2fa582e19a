package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.jpeg.Jpeg;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The expected texts are those of imagehash 4.3, thumbhash 0.1 and blurhash 2.0. */
class FactsTest {
  private static Map<String, Object> facts(byte[] file, String size) {
    Outcome outcome = Resampler.builder().sizes(size).describe("all").build().resize(file);
    return ((Outcome.Resized) outcome).facts();
  }

  private static Map<String, Object> facts(Pixels picture) {
    return facts(picture.encoded("png"), "16");
  }

  /** Patches of colour under a fine pattern on the left, which linear light would brighten. */
  private static Pixels quilt(int width, int height) {
    return Pixels.of(
        width,
        height,
        3,
        (x, y, c) -> {
          int patch = 7 * x / width + 7 * (5 * y / height);
          int pattern = 3 * x < width ? 60 - 120 * ((x + y) % 2) : 0;
          return 64 + (patch * patch * 37 + patch * c * 11) % 128 + pattern;
        });
  }

  private static byte[] jpeg(Pixels picture, String exif) {
    byte[] samples = new byte[picture.samples().length];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (byte) picture.samples()[i];
    }
    Shape shape = new Shape(picture.width(), picture.height(), Layout.RGB, 8);
    Metadata metadata = new Metadata(HexFormat.of().parseHex(exif), null);
    return Jpeg.encode(
        new Picture(shape, samples), new Encoding(Format.JPEG, 90, false, null, metadata));
  }

  private static int bitsApart(Object hash, String other) {
    return Long.bitCount(
        HexFormat.fromHexDigitsToLong((String) hash) ^ HexFormat.fromHexDigitsToLong(other));
  }

  @Test
  void hashesAreThoseOfImagehash() {
    assertThat(facts(quilt(420, 300)))
        .containsEntry("phash", "93b809c334e7cb3c")
        .containsEntry("dhash", "f9f9393e2cc8ecf4");
    assertThat(facts(Pixels.of(90, 70, 1, (x, y, c) -> 200)))
        .containsEntry("phash", "8000000000000000")
        .containsEntry("dhash", "0000000000000000");
  }

  @Test
  void aTurnedJpegHashesAsItsUprightPictureHoweverItIsDecoded() {
    // Orientation 6; make NIKON CORPORATION, model NIKON D750; taken at 2021:03:04 05:06:07,
    // +09:00.
    String exif =
        "4d4d002a000000080004010f0002000000120000003e011000020000000b00000050011200030000"
            + "00010006000087690004000000010000005c000000004e494b4f4e20434f52504f524154494f4e00"
            + "4e494b4f4e20443735300000000290030002000000140000007a90110002000000070000008e0000"
            + "0000323032313a30333a30342030353a30363a3037002b30393a30300000";
    byte[] file = jpeg(quilt(1680, 1200).mirrored().transposed(), exif);
    for (String size : new String[] {"300", "300:exact", "16"}) {
      Map<String, Object> facts = facts(file, size);
      assertThat(bitsApart(facts.get("phash"), "92ba09c334e7cb3c")).as(size).isLessThanOrEqualTo(2);
      assertThat(bitsApart(facts.get("dhash"), "f9f9393e2cc8ecf4")).as(size).isLessThanOrEqualTo(2);
      assertThat(facts)
          .containsEntry("camera", "NIKON D750")
          .containsEntry("taken_at", "2021-03-04T05:06:07+09:00");
    }
    assertThat(facts(jpeg(quilt(16, 16), exif.substring(0, 40)), "16"))
        .doesNotContainKeys("camera", "taken_at");
  }

  @Test
  void placeholdersAreThoseOfTheReferenceEncoders() {
    Pixels waves =
        Pixels.of(32, 32, 4, (x, y, c) -> (x * x * (c + 1) + y * (9 - c) + x * y) / 3 % 256);
    assertThat(facts(waves)).containsEntry("thumbhash", "3/eBDQIXQCAg5XiKhgVVZlUEASJUZoZ3dw==");
    int[] teal = {0, 128, 130};
    assertThat(facts(Pixels.of(40, 30, 3, (x, y, c) -> teal[c])))
        .containsEntry("blurhash", "L004%U" + "fQ".repeat(11));
  }

  @Test
  void theDominantColourIsTheCommonestVisibleOne() {
    int[][] stripes = {{200, 16, 31, 255}, {200, 16, 33, 255}, {0, 0, 255, 255}, {9, 9, 9, 0}};
    Pixels picture =
        Pixels.of(32, 32, 4, (x, y, c) -> stripes[x < 5 ? 0 : x < 10 ? 1 : x < 17 ? 2 : 3][c]);
    assertThat(facts(picture)).containsEntry("dominant_color", "#c81020");
    assertThat(facts(Pixels.of(8, 8, 4, (x, y, c) -> 0))).doesNotContainKey("dominant_color");
  }

  @Test
  void sharpnessIsTheVarianceOfTheLaplacianAtOneScale() {
    Pixels bars = Pixels.of(256, 64, 1, (x, y, c) -> x % 2 * 10);
    assertThat(facts(bars)).containsEntry("sharpness", 400.0);
    Pixels disc =
        Pixels.of(2048, 2048, 1, (x, y, c) -> Math.hypot(x - 999, y - 999) < 700 ? 99 : 0);
    assertThat(
            (double) facts(disc.resized("512")).get("sharpness")
                / (double) facts(disc).get("sharpness"))
        .isBetween(0.9, 1.1);
  }
}
