package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.color.Cicp;
import io.mipmill.internal.color.Cmyk;
import io.mipmill.internal.color.Curve;
import io.mipmill.internal.color.Lab;
import io.mipmill.internal.color.Matrix;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.ColorConvertOp;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The expected colours are those of the JDK's engine, Little CMS, pixel by pixel. */
class ColorTest {
  private static final byte[] PHOTO = Sample.bytes("rgb.sampled-1x1.jpg");
  private static final byte[] SRGB = ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData();
  private static final UnaryOperator<double[]> PRINT =
      ink ->
          new double[] {
            100 - 15 * ink[0] - 20 * ink[1] - 5 * ink[2] - 45 * ink[3],
            15 * (ink[1] - ink[0]),
            20 * ink[2] - 10 * ink[0]
          };
  private static final byte[] PRESS = IccFiles.table("CMYK", 4, PRINT);
  private static final byte[] SCANNER =
      IccFiles.table(
          "RGB ",
          3,
          rgb ->
              new double[] {
                15 + 20 * rgb[0] + 40 * rgb[1] + 10 * rgb[2],
                25 * (rgb[0] - rgb[1]),
                20 * (rgb[1] - rgb[2])
              });

  static Stream<byte[]> rgbProfiles() {
    byte[] linear = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
    return Stream.of(IccFiles.displayP3(), IccFiles.adobeRgb(), linear, SCANNER);
  }

  @ParameterizedTest
  @MethodSource("rgbProfiles")
  void aProfileIsConvertedOrKept(byte[] profile) {
    byte[] file = JpegFiles.withProfile(PHOTO, profile);
    Pixels stored = Pixels.read(resize(PHOTO, "").renditions().get(0));
    Outcome.Resized converted = resize(file, "");
    assertThat(converted.warnings()).isEmpty();
    Pixels expected = throughEngine(stored, profile);
    assertThat(expected.largestDifference(stored)).isGreaterThan(20);
    assertThat(Pixels.read(converted.renditions().get(0)).largestDifference(expected))
        .isLessThanOrEqualTo(2);

    byte[] kept = resize(file, ":color=keep").renditions().get(0).content();
    assertThat(Decoded.of(kept).header().color().profile()).isEqualTo(profile);
    assertThat(Decoded.of(kept).samples()).isEqualTo(Decoded.of(PHOTO).samples());
  }

  @Test
  void whatIsSrgbInAllButRoundingTakesTheFastPath() {
    SourceColor srgb = Profiles.read(SRGB, Layout.RGB, warning -> {});
    assertThat(srgb.curves()).containsOnly(Curve.SRGB);
    assertThat(srgb.toSrgb()).isNull();
    SourceColor p3 = Profiles.read(IccFiles.displayP3(), Layout.RGB, warning -> {});
    assertThat(p3.curves()).containsOnly(Curve.SRGB);
    assertThat(p3.converter()).isNull();
    assertThat(Profiles.read(IccFiles.displayP3(), Layout.RGBA, warning -> {})).isSameAs(p3);
    assertThat(SourceColor.ofGamma(0.45455)).isSameAs(SourceColor.SRGB);
  }

  @Test
  void aGrayProfileGivesItsCurve() {
    byte[] file = Pixels.of(8, 8, 1, (x, y, c) -> 128).encoded("jpeg");
    Outcome outcome = resize(JpegFiles.withProfile(file, IccFiles.gray(1)), "");
    assertThat(Pixels.read(outcome.renditions().get(0)).samples()).containsOnly(188);
  }

  @Test
  void anUnusableProfileGivesSrgbAndAWarningEachTime() {
    byte[] plain = resize(PHOTO, "").renditions().get(0).content();
    byte[] cut = Arrays.copyOf(IccFiles.adobeRgb(), 240);
    for (byte[] profile : List.of(PRESS, cut, cut, Arrays.copyOf(SCANNER, 200), new byte[9])) {
      Outcome.Resized outcome = resize(JpegFiles.withProfile(PHOTO, profile), ":color=keep");
      assertThat(outcome.renditions().get(0).content()).isEqualTo(plain);
      String flaw = profile == PRESS ? "is for CMYK but the picture is RGB" : "is damaged";
      assertThat(outcome.warnings())
          .containsExactly("the colour profile " + flaw + "; sRGB is assumed");
    }
  }

  @ParameterizedTest
  @MethodSource("rgbProfiles")
  void noDamageToAProfileStopsThePicture(byte[] sound) {
    Random random = new Random(sound.length);
    for (int round = 0; round < (sound == SCANNER ? 20 : 300); round++) {
      byte[] profile = JpegFiles.set(sound, random.nextInt(sound.length), random.nextInt());
      assertThat(resize(JpegFiles.withProfile(PHOTO, profile), "").renditions()).hasSize(1);
    }
  }

  @Test
  void aLongProfileIsSplitOverSegmentsAndJoinedAgain() {
    byte[] profile = Arrays.copyOf(IccFiles.adobeRgb(), 150_000);
    Encoding encoding = new Encoding(Format.JPEG, 85, false, profile, Metadata.NONE);
    byte[] file = Encoders.encode(Drawing.RGB.picture(8), encoding, new Scratch());
    assertThat(JpegFiles.text(file)).contains("ICC_PROFILE\0\1\3", "ICC_PROFILE\0\3\3");
    assertThat(Decoded.of(file).header().color().profile()).isEqualTo(profile);
  }

  @Test
  void inksFollowTheirProfileAtEitherDepth() {
    Pixels inks = Pixels.noise(new Random(1), 500, 1, 4);
    Pixels expected = Pixels.of(500, 1, 3, (x, y, c) -> compensated(inks, x)[c]);
    Cmyk cmyk = Cmyk.of(PRESS, warning -> {});
    for (int bytes = 1; bytes <= 2; bytes++) {
      byte[] row = new byte[500 * 4 * bytes];
      for (int i = 0; i < row.length; i++) {
        row[i] = (byte) inks.samples()[i / bytes];
      }
      byte[] rgb = new byte[500 * 3 * bytes];
      cmyk.toSrgb(row, rgb, new Shape(500, 1, Layout.RGB, 8 * bytes));
      int step = bytes;
      Pixels actual = Pixels.of(500, 1, 3, (x, y, c) -> rgb[(3 * x + c) * step] & 0xFF);
      assertThat(actual.largestDifference(expected)).isLessThanOrEqualTo(2);
    }
  }

  @Test
  void inksWithoutAProfileLookPrinted() {
    // Paper, cyan, magenta, yellow and black, with alpha; and what libvips 8.14 makes of them.
    byte[] inks = {0, 0, 0, 0, 9, -1, 0, 0, 0, 9, 0, -1, 0, 0, 9, 0, 0, -1, 0, 9, 0, 0, 0, -1, 9};
    int[] vips = {255, 255, 255, 9, 0, 156, 228, 9, 234, 23, 133, 9, 255, 240, 0, 9, 41, 35, 43, 9};
    byte[] rgba = new byte[vips.length];
    Cmyk.of(null, warning -> {}).toSrgb(inks, rgba, new Shape(5, 1, Layout.RGBA, 8));
    assertThat(rgba).startsWith(-1, -1, -1, 9);
    for (int i = 0; i < vips.length; i++) {
      assertThat(rgba[i] & 0xFF).isCloseTo(vips[i], within(10));
    }
  }

  @Test
  void labIsConvertedInBothEncodings() {
    // sRGB's (200, 100, 50) is L* 54.2, a* 38.2, b* 46.3 under D50.
    byte[] signed = {(byte) 138, 38, 46};
    byte[] offset = {(byte) 138, (byte) 166, (byte) 174};
    Lab.toSrgb(signed, new Shape(1, 1, Layout.RGB, 8), true);
    Lab.toSrgb(offset, new Shape(1, 1, Layout.RGB, 8), false);
    assertThat(offset).isEqualTo(signed);
    for (int channel = 0; channel < 3; channel++) {
      assertThat(signed[channel] & 0xFF).isCloseTo(200 >> channel, within(2));
    }
  }

  @Test
  void hdrKeepsItsMidtonesAndSaysWhatBecameOfTheRest() {
    List<String> warnings = new ArrayList<>();
    Curve pq = new Cicp(9, 16).color(warnings::add).curves().get(0);
    // By ITU-R BT.2408 a grey card of 26 cd/m2 lies at 38% in both, and white has 203 cd/m2.
    assertThat(pq.toLinear(0.38)).isCloseTo(26 / 203.0, within(0.005));
    byte[] hlg = {(byte) Math.round(0.38 * 255)};
    new Cicp(9, 18).color(warnings::add).converter().convert(hlg, new Shape(1, 1, Layout.GRAY, 8));
    assertThat(Curve.SRGB.toLinear((hlg[0] & 0xff) / 255.0)).isCloseTo(26 / 203.0, within(0.005));
    assertThat(pq.toLinear(0.75)).isBetween(pq.toLinear(0.7), 1.0);
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("HDR"));
  }

  @Test
  void threadsThatMeetANewProfileTogetherGiveTheSameBytes() {
    byte[] unseen = Arrays.copyOf(SCANNER, SCANNER.length + 4);
    byte[] file = JpegFiles.withProfile(PHOTO, unseen);
    List<byte[]> results =
        IntStream.range(0, 32)
            .parallel()
            .mapToObj(i -> resize(file, "").renditions().get(0).content())
            .toList();
    byte[] alone = resize(JpegFiles.withProfile(PHOTO, SCANNER), "").renditions().get(0).content();
    assertThat(results).allMatch(result -> Arrays.equals(result, alone));
  }

  /** Follows the definitions: the table to XYZ, its darkest print scaled to black, then sRGB. */
  private static int[] compensated(Pixels inks, int x) {
    double[] xyz =
        printed(IntStream.range(0, 4).mapToDouble(c -> inks.at(x, 0, c) / 255.0).toArray());
    double[] black = printed(1, 1, 1, 1);
    Arrays.setAll(xyz, c -> (xyz[c] - black[c]) / (1 - black[c]));
    Matrix toSrgb =
        new Matrix(3.1339, -1.6169, -0.4906, -0.9788, 1.9161, 0.0335, 0.0719, -0.2290, 1.4052);
    return Arrays.stream(toSrgb.apply(0.9642 * xyz[0], xyz[1], 0.8249 * xyz[2]))
        .mapToInt(
            light -> (int) Math.round(255 * Curve.SRGB.toStored(Math.max(0, Math.min(1, light)))))
        .toArray();
  }

  /** Returns X, Y and Z as shares of white's. */
  private static double[] printed(double... inks) {
    double[] lab = PRINT.apply(inks);
    double y = (lab[0] + 16) / 116;
    return DoubleStream.of(y + lab[1] / 500, y, y - lab[2] / 200)
        .map(t -> t > 6 / 29.0 ? t * t * t : (t - 4 / 29.0) * 108 / 841)
        .toArray();
  }

  private static Outcome.Resized resize(byte[] file, String options) {
    return (Outcome.Resized) Resampler.of("100%:exact:format=png" + options).resize(file);
  }

  private static Pixels throughEngine(Pixels stored, byte[] profile) {
    int width = stored.width();
    int height = stored.height();
    // At 8 bits the engine takes shortcuts of its own.
    WritableRaster from =
        Raster.createInterleavedRaster(
            DataBuffer.TYPE_USHORT, width, height, stored.channels(), null);
    from.setPixels(
        0, 0, width, height, Arrays.stream(stored.samples()).map(v -> v * 257).toArray());
    WritableRaster to =
        Raster.createInterleavedRaster(DataBuffer.TYPE_USHORT, width, height, 3, null);
    ICC_Profile[] chain = {ICC_Profile.getInstance(profile), ICC_Profile.getInstance(SRGB)};
    new ColorConvertOp(chain, null).filter(from, to);
    return Pixels.of(width, height, 3, (x, y, c) -> (to.getSample(x, y, c) + 128) / 257);
  }

  /** The block holds only an EXIF directory with ColorSpace 2. */
  @Test
  void exifNamesAdobeRgbInPngAndWebpToo() {
    byte[] exif =
        HexFormat.of()
            .parseHex(
                "4d4d002a00000008"
                    + "00018769000400000001"
                    + "0000001a00000000"
                    + "0001a00100030000000100020000"
                    + "00000000");
    byte[] header = PngFiles.header(1, 1, 8, 2);
    byte[] pixel = PngFiles.data("00ad3e2d");
    byte[] named = PngFiles.chunk("eXIf", exif);
    byte[] bare = Sample.bytes("rgba.lossless.webp");
    ByteBuffer webp =
        ByteBuffer.allocate(bare.length + 8 + exif.length).put(bare).putInt(0x45584946);
    webp.order(ByteOrder.LITTLE_ENDIAN).putInt(exif.length).put(exif).putInt(4, webp.limit() - 8);

    for (byte[] file : List.of(PngFiles.file(header, named, pixel), webp.array())) {
      assertThat(Decoded.of(file).header().color().curves())
          .isEqualTo(SourceColor.adobeRgb().curves());
    }
    byte[] marked = PngFiles.file(header, PngFiles.chunk("sRGB", new byte[1]), named, pixel);
    assertThat(Decoded.of(marked).header().color()).isEqualTo(SourceColor.SRGB);
  }
}
