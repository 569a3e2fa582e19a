package io.mipmill.internal.codec.registry;

import static io.mipmill.internal.codec.registry.PngFiles.chunk;
import static io.mipmill.internal.codec.registry.PngFiles.data;
import static io.mipmill.internal.codec.registry.PngFiles.file;
import static io.mipmill.internal.codec.registry.PngFiles.header;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.imageio.JdkCodecs;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that other thumbnailers have with file formats, tried from bytes to bytes. */
class KnownFaultsTest {
  private static Rendition resize(byte[] file, String size) {
    return Resampler.of(size).resize(file).renditions().get(0);
  }

  private static BufferedImage read(Rendition rendition) throws IOException {
    ImageReader reader = JdkCodecs.reader(rendition.format().label());
    reader.setInput(new MemoryCacheImageInputStream(new ByteArrayInputStream(rendition.content())));
    return reader.read(0);
  }

  private static int[] samples(byte[] file, String size) throws IOException {
    Raster raster = read(resize(file, size)).getRaster();
    return raster.getPixels(0, 0, raster.getWidth(), raster.getHeight(), (int[]) null);
  }

  private static byte[] encode(Picture picture, Format format, byte[] profile, byte[] exif) {
    Encoding encoding = new Encoding(format, 100, true, profile, new Metadata(exif, null));
    return Encoders.encode(picture, encoding, new Scratch());
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "png", "tiff", "bmp", "gif"})
  void midGrayStaysMidGray(String format) throws IOException {
    BufferedImage gray = new BufferedImage(16, 16, BufferedImage.TYPE_BYTE_GRAY);
    Arrays.fill(((DataBufferByte) gray.getRaster().getDataBuffer()).getData(), (byte) 128);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      assertThat(ImageIO.write(gray, format, out)).isTrue();
    }
    assertThat(samples(file.toByteArray(), "4:format=png")).hasSize(16).containsOnly(128);
  }

  @ParameterizedTest
  @EnumSource(names = {"PNG", "TIFF"})
  void aSixteenBitRampBecomesAFullRamp(Format format) throws IOException {
    ByteBuffer ramp = ByteBuffer.allocate(512);
    IntStream.range(0, 256).forEach(level -> ramp.putShort((short) (257 * level)));
    byte[] file =
        encode(new Picture(new Shape(256, 1, Layout.GRAY, 16), ramp.array()), format, null, null);
    assertThat(samples(file, "256:format=png")).isEqualTo(IntStream.range(0, 256).toArray());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.35, 0.55, 1, 2.5})
  void onePictureLooksAlikeUnderAnyGamma(double gamma) throws IOException {
    // A fifth of full light is level 124 of sRGB.
    String row = "00%04x".formatted(Math.round(65535 * Math.pow(0.2, gamma)));
    byte[] file = file(header(1, 1, 16, 0), chunk("gAMA", (int) (gamma * 100_000)), data(row));
    assertThat(samples(file, "1")).containsExactly(124);
  }

  @ParameterizedTest
  @EnumSource(names = {"JPEG", "PNG", "TIFF", "WEBP"})
  void aProfileIsAppliedOrKeptButNeverDropped(Format format) throws IOException {
    byte[] linear = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
    byte[] halves = {-128, -128, -128};
    byte[] file = encode(new Picture(new Shape(1, 1, Layout.RGB, 8), halves), format, linear, null);
    assertThat(samples(file, "1:format=png")).containsOnly(188);
    Decoded kept = Decoded.of(resize(file, "1:format=png:color=keep").content());
    assertThat(kept.header().color().profile()).isEqualTo(linear);
    assertThat(kept.samples()).isEqualTo(halves);
  }

  @ParameterizedTest
  @EnumSource(names = {"JPEG", "PNG", "TIFF", "WEBP"})
  void anUnusableProfileCostsOnlyAWarning(Format format) throws IOException {
    Picture gray = new Picture(new Shape(1, 1, Layout.RGB, 8), new byte[] {-128, -128, -128});
    Outcome outcome =
        Resampler.of("1:format=png").resize(encode(gray, format, new byte[200], null));
    assertThat(read(outcome.renditions().get(0)).getRGB(0, 0)).isEqualTo(0xff808080);
    assertThat(((Outcome.Resized) outcome).warnings())
        .singleElement()
        .asString()
        .contains("profile");
  }

  @Test
  void aPalettesTransparencyIsKeptOrFlattenedOnTheBackground() throws IOException {
    byte[] file =
        file(
            header(1, 1, 8, 3),
            chunk("PLTE", new byte[] {9, 0, 0}),
            chunk("tRNS", new byte[1]),
            data("0000"));
    assertThat(read(resize(file, "1")).getRGB(0, 0) >>> 24).isZero();
    assertThat(samples(file, "1:format=jpeg")).containsOnly(255);
    assertThat(samples(file, "1:format=jpeg:background=808080")).containsOnly(128);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"gray_alpha.interlaced.png", "rgba.interlaced-16-bit.png", "gray.16-bit.psd"})
  void whatJpegCannotHoldStillBecomesAValidJpeg(String name) throws IOException {
    BufferedImage image = read(resize(Sample.bytes(name), "20:format=jpeg"));
    assertThat(image.getWidth()).isEqualTo(20);
    assertThat(image.getRaster().getNumBands()).isEqualTo(Sample.drawing(name).layout.colors());
  }

  @ParameterizedTest
  @EnumSource(names = {"JPEG", "PNG", "TIFF", "WEBP"})
  void aTurnedPictureComesOutUprightWithNoStaleTag(Format format) {
    byte[] exif = HexFormat.of().parseHex("4d4d002a00000008000101120003000000010006000000000000");
    byte[] file = encode(Drawing.GRAY.picture(8), format, null, exif);
    Decoded upright = Decoded.of(resize(file, "30x40:metadata=all:format=tiff").content());
    assertThat(upright.header().orientation()).isEqualTo(Orientation.UPRIGHT);
    assertThat(upright.header().shape().width()).isEqualTo(Drawing.HEIGHT);
    // A quarter turn brings the bottom left corner to the top left.
    assertThat(upright.argb(0, 0) & 0xff).isCloseTo(5 * (Drawing.HEIGHT - 1), within(2));
  }

  @ParameterizedTest
  @CsvSource({
    "rgb.plain.bmp, JPEG",
    "gray.jpeg.tif, JPEG",
    "palette.interlaced.gif, PNG",
    "bilevel.group-4.tif, PNG",
    "rgba.16-bit.pam, PNG",
    "rgb.lossy.webp, WEBP"
  })
  void theOutputFormatSuitsTheSource(String name, Format format) {
    assertThat(resize(Sample.bytes(name), "8").format()).isEqualTo(format);
  }
}
