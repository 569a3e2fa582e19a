package io.mipmill.internal.codec.registry;

import static io.mipmill.internal.codec.registry.PngFiles.chunk;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Outcome;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Masks under {@code nearest}, read back with the JDK. */
class LabelsTest {
  /** Labels 0, 1, 15 and 255 in blocks of 2x2. Every entry of the palette is black but 1. */
  private static final byte[] MASK =
      PngFiles.file(
          PngFiles.header(4, 4, 8, 3),
          chunk("PLTE", ByteBuffer.allocate(768).put(3, (byte) 200).array()),
          PngFiles.data("0000000101".repeat(2) + "000f0fffff".repeat(2)));

  private static Outcome.Resized resize(byte[] file, String size) {
    return (Outcome.Resized) Resampler.of(size + ":method=nearest").resize(file);
  }

  private static BufferedImage read(Outcome.Resized made) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(made.renditions().get(0).content()));
  }

  private static int[] samples(BufferedImage image) {
    return image.getRaster().getPixels(0, 0, image.getWidth(), image.getHeight(), (int[]) null);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 0 1 15 255",
    "2:rotate=90, 15 0 255 1",
    "2x1:cover:gravity=south, 15 255",
    "4x2:pad:background=000000, 0 0 1 0 0 15 255 0",
    "4x2:pad, 254 0 1 254 254 15 255 254"
  })
  void indicesSurviveEvenWhereTheirColoursAreTheSame(String size, String expected)
      throws IOException {
    BufferedImage image = read(resize(MASK, size));
    assertThat(samples(image))
        .containsExactly(Arrays.stream(expected.split(" ")).mapToInt(Integer::parseInt).toArray());
    assertThat(((IndexColorModel) image.getColorModel()).getRGB(1)).isEqualTo(0xffc80000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "palette.4-bit.tif",
        "palette.interlaced.gif",
        "palette.rle.bmp",
        "palette.plain.psd",
        "palette.plain.tga",
        "palette.interlaced-4-bit.png"
      })
  void everyFormatWithAPaletteKeepsIt(String name) throws IOException {
    BufferedImage image = read(resize(Sample.bytes(name), "100%"));
    assertThat(image.getColorModel()).isInstanceOf(IndexColorModel.class);
    assertThat(Drawing.PALETTE.distanceTo(image::getRGB)).isZero();
  }

  @Test
  void sixteenBitLabelsAreKeptOrWarnedOf() throws IOException {
    byte[] file =
        PngFiles.file(PngFiles.header(3, 1, 16, 0), PngFiles.data("00" + "0001" + "0002" + "03e8"));
    assertThat(resize(file, "100%").warnings()).anyMatch(warning -> warning.contains("--depth 16"));
    Outcome.Resized deep = resize(file, "100%:depth=16");
    assertThat(samples(read(deep))).containsExactly(1, 2, 1000);
    assertThat(deep.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "gray.white-is-zero.tif, 100%, --format png",
    "palette.4-bit.tif, 100%:format=webp, --format png",
    "palette.4-bit.tif, 100%:format=tiff, indices",
    "palette.4-bit.tif, 100%:depth=16, --depth 8"
  })
  void anOutputThatCannotHoldTheLabelsIsWarnedOf(String name, String size, String advice) {
    assertThat(resize(Sample.bytes(name), size).warnings())
        .singleElement()
        .asString()
        .contains(advice);
    assertThat(resize(Sample.bytes(name), "100%:format=png").warnings()).isEmpty();
  }

  @Test
  void aGammaThatChangesTheLabelsIsWarnedOf() {
    byte[] file =
        PngFiles.file(PngFiles.header(1, 1, 8, 0), chunk("gAMA", 100_000), PngFiles.data("0001"));
    assertThat(resize(file, "100%").warnings()).singleElement().asString().contains("gamma");
    assertThat(resize(file, "100%:match=pillow").warnings()).isEmpty();
  }

  @Test
  void aPhotographIsNoMask() {
    assertThat(resize(Sample.bytes("gray.one-channel.jpg"), "9").warnings()).isEmpty();
    assertThat(resize(Sample.bytes("rgb.lzw-strips.tif"), "9").warnings()).isEmpty();
  }
}
