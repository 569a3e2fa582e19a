package io.mipmill.internal.codec.registry;

import static io.mipmill.internal.codec.registry.PngFiles.chunk;
import static io.mipmill.internal.codec.registry.PngFiles.data;
import static io.mipmill.internal.codec.registry.PngFiles.file;
import static io.mipmill.internal.codec.registry.PngFiles.header;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PngTest extends ReaderContract {
  private static final byte[] ONE_GRAY = header(1, 1, 8, 0);
  private static final byte[] GRAY_128 = data("0080");

  PngTest() {
    super(
        Format.PNG,
        Sample.exact("rgb.plain.png"),
        Sample.exact("rgba.interlaced-16-bit.png"),
        Sample.exact("gray.plain.png"),
        Sample.exact("gray_alpha.interlaced.png"),
        Sample.exact("palette.interlaced-4-bit.png"),
        Sample.exact("bilevel.plain.png"));
  }

  /** Any bytes are valid filtered rows, and the JDK's reader says what they stand for. */
  @ParameterizedTest
  @CsvSource({"0,1,8", "4,2,8", "2,3,8", "6,4,8", "0,1,16", "2,3,16", "6,4,16"})
  void undoesEveryFilterAsTheJdkDoes(int colorType, int channels, int bits) throws IOException {
    int width = 301;
    int height = 200;
    int stride = 1 + width * channels * bits / 8;
    Random random = new Random(colorType * bits);
    byte[] rows = new byte[stride * height];
    random.nextBytes(rows);
    for (int i = 0; i < rows.length; i++) {
      // The upper half has small steps, which bring the ties of Paeth's predictor about.
      rows[i] =
          (byte)
              (i % stride == 0 ? random.nextInt(5) : i < rows.length / 2 ? rows[i] % 2 : rows[i]);
    }
    byte[] file =
        file(header(width, height, bits, colorType), chunk("IDAT", PngFiles.deflate(rows)));
    Raster expected = ImageIO.read(new ByteArrayInputStream(file)).getRaster();
    ByteBuffer actual = ByteBuffer.wrap(Decoded.of(file).samples());
    int[] samples = new int[width * height * channels];
    Arrays.setAll(samples, i -> bits == 8 ? actual.get(i) & 0xff : actual.getChar(2 * i));
    assertThat(samples).isEqualTo(expected.getPixels(0, 0, width, height, (int[]) null));
  }

  @ParameterizedTest
  @CsvSource({
    "2, 0, 0001, 0060, 00555555, ffaaaaaa",
    "8, 0, 0010, 001011, 00101010, ff111111",
    "16, 0, 1010, 0010101011, 00101010, ff101010",
    "8, 2, 000100020003, 00010203010204, 00010203, ff010204"
  })
  void makesExactlyOneColorTransparent(
      int bits, int colorType, String key, String row, String first, String second) {
    Decoded decoded =
        Decoded.of(
            file(
                header(2, 1, bits, colorType),
                chunk("tRNS", HexFormat.of().parseHex(key)),
                data(row)));
    assertThat(decoded.argb(0, 0)).isEqualTo(HexFormat.fromHexDigits(first));
    assertThat(decoded.argb(1, 0)).isEqualTo(HexFormat.fromHexDigits(second));
  }

  @Test
  void keepsAGrayPaletteGrayAndAnOpaqueOneOpaque() {
    byte[] colors = chunk("PLTE", new byte[] {9, 9, 9, 70, 70, 70});
    byte[] opaque = chunk("tRNS", new byte[] {-1, -1});
    Header header = Decoded.of(file(header(1, 1, 8, 3), colors, opaque, data("0001"))).header();
    assertThat(header.shape().layout()).isEqualTo(Layout.GRAY);
    assertThat(header.storage()).isEqualTo(new SampleType.Indexed(List.of(0xff090909, 0xff464646)));
  }

  @ParameterizedTest
  @CsvSource({"100000, 188", "45455, 128", "45454, 128", "250000, 226", "0, 128"})
  void appliesGammaButTakesTheUsualOneForSrgb(int gamma, int level) {
    Decoded decoded = Decoded.of(file(ONE_GRAY, chunk("gAMA", gamma), GRAY_128));
    assertThat(decoded.argb(0, 0) & 0xff).isEqualTo(level);
  }

  @Test
  void ranksAProfileAboveSrgbAboveGamma() {
    byte[] gamma = chunk("gAMA", 250000);
    byte[] srgb = chunk("sRGB", new byte[1]);
    byte[] linear = PngFiles.deflate(ICC_Profile.getInstance(ColorSpace.CS_GRAY).getData());
    byte[] named = ByteBuffer.allocate(3 + linear.length).put(0, (byte) 'p').put(3, linear).array();
    assertThat(Decoded.of(file(ONE_GRAY, gamma, srgb, GRAY_128)).argb(0, 0) & 0xff).isEqualTo(128);
    byte[] tagged = file(ONE_GRAY, gamma, srgb, chunk("iCCP", named), GRAY_128);
    assertThat(Decoded.of(tagged).argb(0, 0) & 0xff).isEqualTo(188);
  }

  @Test
  void convertsOtherPrimariesThanSrgbs() {
    byte[] p3 = chunk("cHRM", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000);
    byte[] file = file(header(1, 1, 8, 2), chunk("gAMA", 45455), p3, data("00ff0000"));
    assertThat(Decoded.of(file).header().color().toSrgb().a()).isCloseTo(1.2249, within(0.002));
  }

  @Test
  void warnsOfADamagedProfileAndShowsThePicture() {
    Decoded decoded = Decoded.of(file(ONE_GRAY, chunk("iCCP", 0x70000001, 2, 3), GRAY_128));
    assertThat(decoded.argb(0, 0)).isEqualTo(0xff808080);
    assertThat(decoded.warnings()).containsExactly("the damaged colour profile was ignored");
  }

  @Test
  void findsOrientationAndFramesWhereverTheyStand() {
    byte[] exif = HexFormat.of().parseHex("4d4d002a00000008000101120003000000010006000000000000");
    Header header =
        Decoded.of(file(ONE_GRAY, chunk("acTL", 7, 0), GRAY_128, chunk("eXIf", exif))).header();
    assertThat(header.orientation()).isEqualTo(Orientation.QUARTER_TURN);
    assertThat(header.frames()).isEqualTo(7);
  }

  @Test
  void failsOnDamageToThePictureButNotToANote() {
    byte[] data = GRAY_128.clone();
    data[data.length - 1]++;
    Decoded.assertFails(file(ONE_GRAY, data), Reason.CORRUPT, "picture data fails its checksum");
    byte[] gamma = chunk("gAMA", 100000);
    gamma[9]++;
    Decoded decoded = Decoded.of(file(ONE_GRAY, gamma, GRAY_128));
    assertThat(decoded.argb(0, 0)).isEqualTo(0xff808080);
    assertThat(decoded.warnings()).singleElement().asString().contains("gAMA");
  }

  @Test
  void namesWhatIsWrong() {
    Decoded.assertFails(file(ONE_GRAY), Reason.CORRUPT, "no picture data");
    Decoded.assertFails(file(header(1, 2, 8, 0), GRAY_128), Reason.CORRUPT, "too few rows");
    Decoded.assertFails(file(header(1, 1, 3, 0), GRAY_128), Reason.CORRUPT, "at 3 bits");
    Decoded.assertFails(file(header(1, 1, 8, 3), GRAY_128), Reason.CORRUPT, "no PLTE");
    Decoded.assertFails(file(ONE_GRAY, data("0580")), Reason.CORRUPT, "row filter 5");
    Decoded.assertFails(file(header(1 << 30, 1, 8, 0), GRAY_128), Reason.TOO_LARGE, "a side above");
  }

  /** The surplus also keeps these files from libdeflate, so they are read by streaming. */
  @ParameterizedTest
  @ValueSource(strings = {"rgb.plain.png", "rgba.interlaced-16-bit.png"})
  void streamsTheSamePictureFromAFileWithoutItsEnd(String name) {
    byte[] file = Sample.bytes(name);
    Decoded decoded = Decoded.of(Arrays.copyOf(file, file.length - 12));
    assertThat(Sample.drawing(name).distanceTo(decoded::argb)).isZero();
    assertThat(decoded.warnings()).singleElement().asString().contains("does not end properly");
  }

  @Test
  void needsLittleMemoryForTwoHundredMegapixels() {
    try (Decoder decoder = Decoded.open(file(header(20_000, 10_000, 16, 6), GRAY_128))) {
      assertThat(decoder.memory(Decoder.FULL_SCALE)).isLessThan(2 << 20);
    }
  }

  @Test
  void undoesApplesChanges() {
    byte[] wrapped = PngFiles.deflate(HexFormat.of().parseHex("00" + "302010ff" + "0a141e33"));
    byte[] file =
        PngFiles.file(
            PngFiles.chunk("CgBI", 0x50002002),
            PngFiles.header(2, 1, 8, 6),
            PngFiles.chunk("IDAT", Arrays.copyOfRange(wrapped, 2, wrapped.length - 4)));
    Decoded decoded = Decoded.of(file);
    assertThat(List.of(decoded.argb(0, 0), decoded.argb(1, 0)))
        .containsExactly(0xff102030, 0x33966432);
    assertThat(decoded.warnings()).isEmpty();
  }

  @Test
  void findsTheOrientationInAnyKindOfTextChunk() {
    String exif = HexFormat.of().formatHex(TiffFiles.file("", Map.of(274, 6)));
    String raw = "\nexif\n     518\n457869660000\n" + exif.replaceAll("(.{72})", "$1\n");
    for (byte[] text :
        List.of(
            PngFiles.chunk("tEXt", BoxFiles.text("Raw profile type exif\0" + raw)),
            PngFiles.chunk("iTXt", BoxFiles.text("Raw profile type exif\0\0\0\0\0" + raw)),
            PngFiles.chunk(
                "zTXt",
                BoxFiles.join(
                    BoxFiles.text("Raw profile type APP1\0\0"),
                    PngFiles.deflate(BoxFiles.text(raw)))),
            PngFiles.chunk("tEXt", BoxFiles.text("exif:Orientation\0" + 6)),
            PngFiles.chunk(
                "iTXt", BoxFiles.text("XML:com.adobe.xmp\0\0\0\0\0<a tiff:Orientation='6'/>")),
            PngFiles.chunk(
                "iTXt",
                BoxFiles.text(
                    "XML:com.adobe.xmp\0\0\0\0\0<tiff:Orientation>6</tiff:Orientation>")))) {
      byte[] file = PngFiles.file(PngFiles.header(1, 1, 8, 0), PngFiles.data("0000"), text);
      assertThat(Decoded.of(file).header().orientation()).isEqualTo(Orientation.QUARTER_TURN);
    }
  }
}
