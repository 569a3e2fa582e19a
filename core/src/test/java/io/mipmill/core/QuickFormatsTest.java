package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How the quick scalers average each kind of pixel, and what they write. */
class QuickFormatsTest {
  private static final int[] PALETTE = {0x00000000, 0xffc80000, 0xff600000, 0xff0000ff, 0xff000000};

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aPixelAveragedWithItselfIsUnchanged(int channels) {
    Pixels everyLevel = Pixels.of(256, 1, channels, (x, y, c) -> (x + 85 * c) % 256);
    Pixels blocks = Pixels.of(512, 2, channels, (x, y, c) -> everyLevel.at(x / 2, 0, c));
    assertThat(blocks.resized("50%:method=halve").samples()).isEqualTo(everyLevel.samples());
  }

  @ParameterizedTest
  @ValueSource(strings = {"30%", "80%", "330%", "100%:rotate=20"})
  void transparentPixelsLeaveNoFringe(String size) {
    Pixels disc = Pixels.of(40, 40, 4, (x, y, c) -> Math.hypot(x - 20, y - 20) < 13 ? 255 : 0);
    Pixels scaled = disc.resized(size + ":method=zoom");
    int[] samples = scaled.samples();
    assertThat(
            IntStream.range(0, samples.length)
                .filter(i -> i % 4 < 3 && samples[i | 3] > 0)
                .map(i -> samples[i]))
        .containsOnly(255);
  }

  @Test
  void a565BitmapIsAveragedIn565() throws IOException {
    BufferedImage image = new BufferedImage(4, 1, BufferedImage.TYPE_USHORT_565_RGB);
    image.getRaster().setPixels(0, 0, 4, 1, new int[] {31, 63, 31, 0, 0, 0, 3, 5, 7, 3, 5, 7});
    // 15/31, 31/63 and 15/31 of 255, where 8 bits would give 127; then 3/31, 5/63 and 7/31.
    assertThat(Pixels.read(resized(encoded(image, "bmp"), "50%:method=halve:format=png")).samples())
        .containsExactly(123, 125, 123, 25, 20, 58);
  }

  @Test
  void aPaletteIsKeptAndAveragedByItsNearestEntry() throws IOException {
    BufferedImage halved = read(resized(indexed(4, 1, 3, 3, 0, 0, 3, 0), "50%:method=halve"));
    assertThat(palette(halved)).startsWith(PALETTE);
    assertThat(halved.getRaster().getPixels(0, 0, 4, 1, (int[]) null)).containsExactly(2, 3, 0, 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"9x9:pad", "100%:rotate=40", "mip-atlas"})
  void aBackgroundJoinsThePalette(String size) throws IOException {
    BufferedImage result =
        read(resized(indexed(0, 1, 2, 3, 0, 1, 2, 3), size + ":method=zoom:background=00ff00"));
    assertThat(palette(result)).startsWith(PALETTE).contains(0xff00ff00);
    assertThat(result.getRGB(0, result.getHeight() - 1)).isEqualTo(0xff00ff00);
  }

  @Test
  void sixteenBitsAreAveragedWhole() {
    BufferedImage image = new BufferedImage(2, 1, BufferedImage.TYPE_USHORT_GRAY);
    image.getRaster().setPixels(0, 0, 2, 1, new int[] {0x1001, 0x8100});
    assertThat(resized(image, "50%:method=halve:depth=16")).containsExactly(0x4880);
    assertThat(resized(image, "50%:method=halve")).containsExactly(0x48);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void sixteenBitsAreDoubledByTheirTopEight(int channels) {
    Random random = new Random(channels);
    Pixels deep = Pixels.of(21, 9, channels, (x, y, c) -> 0xff00 - random.nextInt(0x1800));
    boolean alpha = deep.hasAlpha();
    ColorSpace space =
        ColorSpace.getInstance(channels < 3 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB);
    ComponentColorModel model =
        new ComponentColorModel(
            space,
            alpha,
            false,
            alpha ? BufferedImage.TRANSLUCENT : BufferedImage.OPAQUE,
            DataBuffer.TYPE_USHORT);
    BufferedImage image =
        new BufferedImage(model, model.createCompatibleWritableRaster(21, 9), false, null);
    image.getRaster().setPixels(0, 0, 21, 9, deep.samples());
    Pixels expected = Riemersma.doubled(deep, (a, b) -> Riemersma.largestGap(top(a), top(b)), 8);
    assertThat(resized(image, "200%:method=directional:distance=max-channel:boundary=8:depth=16"))
        .isEqualTo(expected.samples());
  }

  @Test
  void paletteAnd565AreDoubledInTheirOwnColors() throws IOException {
    // A dot's quarters go half way to its even surroundings: 100 of red is nearest to entry 2.
    IndexColorModel model =
        new IndexColorModel(8, PALETTE.length, PALETTE, 0, true, -1, DataBuffer.TYPE_BYTE);
    BufferedImage dot = new BufferedImage(3, 3, BufferedImage.TYPE_BYTE_INDEXED, model);
    dot.getRaster().setPixels(0, 0, 3, 3, new int[] {4, 4, 4, 4, 1, 4, 4, 4, 4});
    BufferedImage doubled = read(resized(encoded(dot, "png"), "200%:method=zoom"));
    assertThat(doubled.getRaster().getPixels(0, 2, 6, 1, (int[]) null))
        .containsExactly(4, 4, 2, 2, 4, 4);
    // Half way from 20/31 to 11/31 is 15/31, where 8 bits would give 127.
    BufferedImage image = new BufferedImage(3, 3, BufferedImage.TYPE_USHORT_565_RGB);
    for (int i = 0; i < 9; i++) {
      image.getRaster().setPixel(i % 3, i / 3, new int[] {i == 4 ? 20 : 11, 0, 0});
    }
    Pixels result = Pixels.read(resized(encoded(image, "bmp"), "200%:method=zoom:format=png"));
    assertThat(result.at(2, 2, 0)).isEqualTo(123);
  }

  @Test
  void colorIsConvertedAfterScaling() {
    ColorSpace linear = ColorSpace.getInstance(ColorSpace.CS_LINEAR_RGB);
    ComponentColorModel model =
        new ComponentColorModel(linear, false, false, BufferedImage.OPAQUE, DataBuffer.TYPE_BYTE);
    BufferedImage image =
        new BufferedImage(model, model.createCompatibleWritableRaster(2, 1), false, null);
    image.getRaster().setPixel(0, 0, new int[] {255, 255, 255});
    // 127/255 of the light is sRGB 187.2.
    assertThat(resized(image, "50%:method=halve")).containsOnly(187);
  }

  @Test
  void jpegIsFlattenedAndSharpeningApplies() {
    Pixels clear = Pixels.of(16, 16, 2, (x, y, c) -> 0);
    Pixels blue = Pixels.of(8, 8, 3, (x, y, c) -> c == 2 ? 255 : 0);
    assertThat(
            clear.resized("50%:method=zoom:format=jpeg:background=0000ff").largestDifference(blue))
        .isLessThan(3);
    Pixels step = Pixels.of(4, 1, 1, (x, y, c) -> x < 2 ? 100 : 140);
    assertThat(step.resized("100%:method=zoom:sharpen=1").samples())
        .containsExactly(100, 90, 150, 140);
  }

  private static byte[] indexed(int... indices) throws IOException {
    IndexColorModel model =
        new IndexColorModel(8, PALETTE.length, PALETTE, 0, true, -1, DataBuffer.TYPE_BYTE);
    BufferedImage image =
        new BufferedImage(indices.length, 1, BufferedImage.TYPE_BYTE_INDEXED, model);
    image.getRaster().setPixels(0, 0, indices.length, 1, indices);
    return encoded(image, "png");
  }

  private static int[] top(int[] pixel) {
    return Arrays.stream(pixel).map(sample -> sample >> 8).toArray();
  }

  private static int[] palette(BufferedImage image) {
    IndexColorModel model = (IndexColorModel) image.getColorModel();
    int[] colors = new int[model.getMapSize()];
    Arrays.setAll(colors, model::getRGB);
    return colors;
  }

  private static byte[] encoded(BufferedImage image, String format) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ImageIO.write(image, format, file);
    return file.toByteArray();
  }

  private static BufferedImage read(byte[] file) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(file));
  }

  private static byte[] resized(byte[] file, String size) {
    return Resampler.of(size).resize(file).renditions().get(0).content();
  }

  private static int[] resized(BufferedImage image, String size) {
    return Pixels.read(Resampler.of(size).resize(image).renditions().get(0)).samples();
  }
}
