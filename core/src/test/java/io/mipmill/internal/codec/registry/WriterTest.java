package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.imageio.JdkCodecs;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The lossless writers, judged by the JDK's readers. */
class WriterTest {
  private static byte[] encode(Picture picture, Format format, byte[] profile, Metadata metadata) {
    return Encoders.encode(
        picture, new Encoding(format, 85, false, profile, metadata), new Scratch());
  }

  private static BufferedImage readBack(Picture picture, Format format) throws IOException {
    ImageReader reader = JdkCodecs.reader(format.label());
    byte[] file = encode(picture, format, null, Metadata.NONE);
    reader.setInput(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)));
    return reader.read(0);
  }

  private static void assertSurvives(Picture picture, Format format) throws IOException {
    Shape shape = picture.shape();
    BufferedImage image = readBack(picture, format);
    assertThat(image.getColorModel().hasAlpha()).isEqualTo(shape.layout().hasAlpha());
    assertThat(image.isAlphaPremultiplied()).isFalse();
    ByteBuffer samples = ByteBuffer.allocate((int) shape.bytes());
    for (int y = 0; y < shape.height(); y++) {
      for (int sample : image.getRaster().getPixels(0, y, shape.width(), 1, (int[]) null)) {
        if (shape.depth() == 16) {
          samples.put((byte) (sample >> 8));
        }
        samples.put((byte) sample);
      }
    }
    assertThat(Arrays.mismatch(samples.array(), picture.samples())).as("%s", shape).isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({"PNG,8", "PNG,16", "TIFF,8", "TIFF,16"})
  void keepsEverySample(Format format, int depth) throws IOException {
    for (Drawing drawing : Drawing.values()) {
      assertSurvives(drawing.picture(depth), format);
    }
    for (Layout layout : Layout.values()) {
      for (int side : new int[] {1, 2, 400}) {
        Shape shape = new Shape(side, side, layout, depth);
        byte[] noise = new byte[(int) shape.bytes()];
        new Random(side).nextBytes(noise);
        assertSurvives(new Picture(shape, noise), format);
      }
    }
  }

  @Test
  void filtersAPhotographButNotADrawing() {
    Shape shape = new Shape(256, 256, Layout.GRAY, 8);
    Random random = new Random(1);
    byte[] grain = new byte[256 * 256];
    byte[] glyphs = new byte[grain.length];
    for (int i = 0; i < grain.length; i++) {
      grain[i] = (byte) (i < 256 ? random.nextInt() : grain[i - 256] + random.nextInt(8));
      glyphs[i] = (byte) (random.nextInt(6) == 0 ? 0 : 255);
    }
    assertThat(sizeAgainstUnfiltered(new Picture(shape, grain))).isLessThan(0.6);
    assertThat(sizeAgainstUnfiltered(new Picture(shape, glyphs))).isLessThan(1.1);
  }

  private static double sizeAgainstUnfiltered(Picture picture) {
    double length = encode(picture, Format.PNG, null, Metadata.NONE).length;
    return length / PngFiles.deflate(picture.samples()).length;
  }

  @Test
  void streamsAPictureTooLargeToDeflateAtOnce() throws IOException {
    Shape shape = new Shape(4200, 4100, Layout.GRAY, 8);
    byte[] samples = new byte[(int) shape.bytes()];
    for (int i = 0; i < samples.length; i += 997) {
      samples[i] = (byte) i;
    }
    assertSurvives(new Picture(shape, samples), Format.PNG);
  }

  @Test
  void keepsAPaletteInItsOrderAndWithItsTransparency() throws IOException {
    List<Integer> palette = List.of(0xff102030, 0x00aabbcc, 0x80405060);
    byte[] samples = HexFormat.of().parseHex("40506080" + "00000000" + "102030ff");
    Shape shape = new Shape(3, 1, Layout.RGBA, 8);
    BufferedImage image =
        readBack(new Picture(shape, samples, new SampleType.Indexed(palette)), Format.PNG);
    assertThat(image.getRaster().getPixels(0, 0, 3, 1, (int[]) null)).containsExactly(2, 1, 0);
    assertThat(image.getRGB(0, 0, 3, 1, null, 0, 3))
        .containsExactly(0x80405060, 0x00aabbcc, 0xff102030);
  }

  @ParameterizedTest
  @CsvSource({"PNG", "TIFF"})
  void carriesProfileAndMetadata(Format format) {
    byte[] profile = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
    // One field: the artist, "Ada".
    byte[] exif = HexFormat.of().parseHex("4d4d002a000000080001013b0002000000044164610000000000");
    byte[] xmp = "<x:xmpmeta xmlns:x='adobe:ns:meta/'/>".getBytes(UTF_8);
    Decoded decoded =
        Decoded.of(encode(Drawing.RGB.picture(8), format, profile, new Metadata(exif, xmp)));
    assertThat(decoded.header().color().profile()).isEqualTo(profile);
    assertThat(new String(decoded.metadata().exif(), ISO_8859_1)).contains("Ada\0");
    assertThat(decoded.metadata().xmp()).isEqualTo(xmp);
  }
}
