package io.mipmill.internal.codec.registry;

import static io.mipmill.internal.codec.registry.TiffFiles.file;
import static io.mipmill.internal.codec.registry.TiffFiles.page;
import static org.assertj.core.api.Assertions.assertThat;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiffTest extends ReaderContract {
  private static final int SAMPLES = TIFF.TAG_SAMPLES_PER_PIXEL;
  private static final Map<Integer, Integer> PREVIEW = page(1, 1, 1, TIFF.TAG_SUBFILE_TYPE, 1);

  TiffTest() {
    super(
        Format.TIFF,
        Sample.exact("rgb.lzw-strips.tif"),
        Sample.exact("rgb.big-endian-bigtiff-tiles.tif"),
        Sample.exact("rgb.planar-packbits.tif"),
        Sample.exact("rgb.zstd-strips.tif"),
        Sample.exact("rgb.lzma-tiles.tif"),
        Sample.exact("rgba.webp-tiles.tif"),
        Sample.exact("rgb.jpeg-2000-tiles.tif"),
        Sample.exact("gray.jpeg-2000-16-bit-strips.tif"),
        Sample.lossy("rgb.aperio-ycbcr.tif", 3),
        Sample.lossy("rgb.jpeg-2000-of-libvips.tif", 4),
        Sample.exact("rgb.12-bit.tif"),
        Sample.exact("rgb.half-float-linear.tif"),
        Sample.exact("rgb.float-linear.tif"),
        Sample.exact("rgba.16-bit-predictor.tif"),
        Sample.exact("rgba.premultiplied.tif"),
        Sample.exact("gray.white-is-zero.tif"),
        Sample.exact("gray_alpha.plain.tif"),
        Sample.exact("palette.4-bit.tif"),
        Sample.exact("bilevel.huffman.tif"),
        Sample.exact("bilevel.group-3-low-bit-first.tif"),
        Sample.exact("bilevel.group-4.tif"),
        new Sample("gray.lab.tif", Layout.RGB, 2),
        Sample.lossy("rgb.ycbcr.tif", 3),
        Sample.lossy("gray.jpeg.tif", 3),
        Sample.lossy("rgb.jpeg-rgb-tiles.tif", 4),
        Sample.lossy("rgba.jpeg.tif", 4),
        Sample.lossy("rgb.jpeg-ycbcr-strips.tif", 12));
  }

  @Test
  void reportsHowThePixelsAreStored() {
    assertThat(Decoded.of(Sample.bytes("bilevel.group-4.tif")).header().storage())
        .isEqualTo(SampleType.Plain.BILEVEL);
    assertThat(Decoded.of(Sample.bytes("palette.4-bit.tif")).header().storage())
        .isInstanceOf(SampleType.Indexed.class);
  }

  @Test
  void reportsOrientationWithoutTurning() {
    Decoded decoded = Decoded.of(file("1020", page(2, 1, 1, TIFF.TAG_ORIENTATION, 6)));
    assertThat(decoded.header().orientation()).isEqualTo(Orientation.QUARTER_TURN);
    assertThat(decoded.samples()).containsExactly(0x10, 0x20);
  }

  @Test
  void takesAndCountsPagesButNotPreviews() {
    Header header =
        Decoded.of(file("102030", List.of(PREVIEW, page(3, 1, 1), PREVIEW, page(2, 1, 1))))
            .header();
    assertThat(header.shape().width()).isEqualTo(3);
    assertThat(header.frames()).isEqualTo(2);
  }

  @Test
  void survivesAChainThatLoops() {
    byte[] file = file("10", page(1, 1, 1));
    ByteBuffer.wrap(file).putInt(TiffFiles.position(0) + 2 + 5 * 12, TiffFiles.position(0));
    assertThat(Decoded.of(file).header().frames()).isEqualTo(1);
  }

  @Test
  void refusesACameraRawFileInsteadOfReadingItsPreview() {
    Map<Integer, Integer> parent =
        page(1, 1, 1, TIFF.TAG_SUBFILE_TYPE, 1, TIFF.TAG_SUB_IFD, TiffFiles.position(1));
    Map<Integer, Integer> sensor = page(4, 4, 32803);
    Map<Integer, Integer> dng = page(1, 1, 2, TIFF.TAG_SUBFILE_TYPE, 1, 50706, 1);
    for (byte[] raw : List.of(file("", List.of(parent, sensor)), file("", sensor), file("", dng))) {
      Decoded.assertFails(raw, Reason.UNSUPPORTED, "camera RAW");
    }
  }

  @Test
  void readsAPictureDevelopedFromRawThatKeptItsTags() {
    byte[] file = file("102030", page(1, 1, 2, SAMPLES, 3, 33422, 1));
    assertThat(Decoded.of(file).argb(0, 0)).isEqualTo(0xff102030);
  }

  @Test
  void dropsAChannelThatIsNotAlpha() {
    Decoded decoded =
        Decoded.of(file("10203000", page(1, 1, 2, SAMPLES, 4, TIFF.TAG_EXTRA_SAMPLES, 0)));
    assertThat(decoded.samples()).containsExactly(0x10, 0x20, 0x30);
    assertThat(decoded.warnings()).singleElement().asString().contains("4 bands");
  }

  @Test
  void takesNoneOfSeveralUnmarkedBandsForAlpha() {
    Decoded decoded = Decoded.of(file("100030", page(1, 1, 1, SAMPLES, 3)));
    assertThat(decoded.samples()).containsExactly(0x10);
    assertThat(decoded.warnings()).singleElement().asString().contains("3 bands");
  }

  /** Each row: the two densities, their unit, and the size at which 12x10 pixels are shown. */
  @ParameterizedTest
  @CsvSource({
    "204,98,2,12,21", "80,38,3,12,21", "300,600,2,24,10", "2,1,1,12,20", "204,196,2,12,10",
    "72,1,2,12,10", "2,1,2,12,10", "300,0,2,12,10", "72,600,2,12,10", "12,10,1,12,10"
  })
  void correctsPixelsThatAreClearlyNotSquare(
      int across, int down, int unit, int width, int height) {
    byte[] file =
        file(
            "",
            page(
                12,
                10,
                1,
                TIFF.TAG_X_RESOLUTION,
                across,
                TIFF.TAG_Y_RESOLUTION,
                down,
                TIFF.TAG_RESOLUTION_UNIT,
                unit));
    Rendition made = Resampler.of("100%:format=tiff:metadata=all").resize(file).renditions().get(0);
    Header again = Decoded.of(made.content()).header();
    assertThat(List.of(made.width(), made.height())).containsExactly(width, height);
    assertThat(List.of(again.shownWidth(), again.shownHeight())).containsExactly(width, height);
  }

  /** Noise fills the table and clears it; the flat part makes strings longer than a row. */
  @Test
  void expandsLzwThatTheJdkWrote() throws IOException {
    byte[] samples = new byte[40 * 2000];
    new Random(1).nextBytes(samples);
    Arrays.fill(samples, 30_000, 70_000, (byte) 7);
    BufferedImage image = new BufferedImage(40, 2000, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setDataElements(0, 0, 40, 2000, samples);
    ImageWriter writer =
        Stream.generate(ImageIO.getImageWritersByFormatName("tiff")::next)
            .filter(each -> each.getClass().getModule().isNamed())
            .findFirst()
            .orElseThrow();
    ImageWriteParam lzw = writer.getDefaultWriteParam();
    lzw.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    lzw.setCompressionType("LZW");
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), lzw);
    }
    assertThat(Decoded.of(file.toByteArray()).samples()).isEqualTo(samples);
  }

  @Test
  void expandsTheLzwOfOldWritersWhichBeginsAtTheLowBit() {
    // Clear, 0x10, 0x20, the string of both, End.
    long codes = 256 | 0x10 << 9 | 0x20 << 18 | 258L << 27 | 257L << 36;
    byte[] file =
        file(
            HexFormat.of().toHexDigits(Long.reverseBytes(codes)),
            page(4, 1, 1, TIFF.TAG_COMPRESSION, 5));
    assertThat(Decoded.of(file).samples()).containsExactly(0x10, 0x20, 0x10, 0x20);
  }

  @Test
  void showsInksAsAPositiveWithTheirAlpha() {
    Decoded decoded = Decoded.of(file("00000000ff" + "ff00000080", page(2, 1, 5, SAMPLES, 5)));
    assertThat(decoded.argb(0, 0)).isEqualTo(0xffffffff);
    int cyan = decoded.argb(1, 0);
    assertThat(cyan >>> 24).isEqualTo(0x80);
    assertThat(cyan >> 16 & 0xff).isLessThan(40);
    assertThat(cyan & 0xff).isGreaterThan(200);
  }

  @Test
  void readsInksFromJpegDataAsLibtiffDoes() {
    Decoded repacked = Decoded.of(Sample.bytes("rgb.cmyk-deflate.tif"));
    byte[] file = Sample.bytes("rgb.cmyk-jpeg.tif");
    NativesOff.andOn(() -> assertThat(Decoded.of(file).samples()).isEqualTo(repacked.samples()));
  }

  @Test
  void readsTheJpegOfOldScannersUnlessItIsCut() {
    byte[] jpeg = Sample.bytes("rgb.baseline.jpg");
    int at = TiffFiles.position(1);
    Map<Integer, Integer> page = page(Drawing.WIDTH, Drawing.HEIGHT, 6, SAMPLES, 3);
    page.put(TIFF.TAG_COMPRESSION, 6);
    page.putAll(Map.of(TIFF.TAG_STRIP_OFFSETS, at, TIFF.TAG_STRIP_BYTE_COUNTS, jpeg.length));
    page.put(TIFF.TAG_JPEG_INTERCHANGE_FORMAT, at);
    page.put(TIFF.TAG_JPEG_INTERCHANGE_FORMAT_LENGTH, jpeg.length);
    byte[] file = ByteBuffer.allocate(at + jpeg.length).put(file("", page)).put(jpeg).array();
    assertThat(Drawing.RGB.distanceTo(Decoded.of(file)::argb)).isLessThanOrEqualTo(12);
    Decoded.assertFails(Arrays.copyOf(file, file.length - 100), Reason.TRUNCATED, "ends at byte");
  }

  @Test
  void namesWhatItCannotRead() {
    Decoded.assertFails(
        file("", page(1, 1, 1, TIFF.TAG_COMPRESSION, 34887)), Reason.UNSUPPORTED, "LERC");
    Decoded.assertFails(
        file(
            "",
            page(1, 1, 6, SAMPLES, 3, TIFF.TAG_COMPRESSION, 7, TIFF.TAG_PLANAR_CONFIGURATION, 2)),
        Reason.UNSUPPORTED,
        "separate planes of YCbCr");
    Decoded.assertFails(file("", page(1, 1, 3)), Reason.CORRUPT, "palette is missing");
    Decoded.assertFails(
        file("", page(1, 9, 1, TIFF.TAG_ROWS_PER_STRIP, 1)), Reason.CORRUPT, "1 of 9 strips");
    Decoded.assertFails(
        file("", page(1, 1 << 20, 1, TIFF.TAG_TILE_WIDTH, 1 << 20)), Reason.CORRUPT, "far wider");
    Decoded.assertFails(file("", page(100, 100, 1)), Reason.TRUNCATED, "ends at byte 512");
  }

  @Test
  void needsLittleMemoryForTwoHundredMegapixelsInOneStrip() {
    byte[] file = file("", page(20_000, 10_000, 2, SAMPLES, 3, TIFF.TAG_COMPRESSION, 5));
    try (Decoder decoder = Decoded.open(file)) {
      assertThat(decoder.memory(Decoder.FULL_SCALE)).isLessThan(2 << 20);
    }
  }
}
