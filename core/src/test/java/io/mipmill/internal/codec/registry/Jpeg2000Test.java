package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.pixel.SampleType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class Jpeg2000Test extends ReaderContract {
  Jpeg2000Test() {
    super(
        Format.JPEG2000,
        Sample.exact("rgb.lossless.jp2"),
        Sample.exact("rgba.tile-parts.jp2"),
        Sample.exact("rgb.off-the-origin.j2k"),
        Sample.exact("rgb.12-bit.jp2"),
        Sample.exact("rgb.high-throughput.j2c"),
        Sample.lossy("rgb.ycc.jp2", 3),
        Sample.lossy("gray.lossy.jp2", 4));
  }

  /** Wraps a codestream, with these boxes in the header. */
  private static byte[] file(String codestream, byte[]... header) {
    return BoxFiles.join(
        BoxFiles.box("jP  ", "0d0a870a"),
        BoxFiles.box("jp2h", header),
        BoxFiles.box("jp2c", Sample.bytes(codestream)));
  }

  @Test
  void appliesAPalette() {
    byte[] palette = BoxFiles.box("pclr", "0005 03 070707 c81e1e 1ea03c 1428dc faf05a 5a5a5a");
    Decoded decoded =
        Decoded.of(file("indices.j2k", BoxFiles.box("colr", "010000 00000010"), palette));
    assertThat(Drawing.PALETTE.distanceTo(decoded::argb)).isZero();
    assertThat(decoded.header().storage()).isInstanceOf(SampleType.Indexed.class);
  }

  @Test
  void ordersTheChannelsAsDefinedAndReadsAProfile() {
    byte[] reversed = BoxFiles.box("cdef", "0003 000000000003 000100000002 000200000001");
    byte[] profile = BoxFiles.box("colr", new byte[] {2, 0, 0}, IccFiles.displayP3());
    Decoded decoded = Decoded.of(file("rgb.off-the-origin.j2k", profile, reversed));
    assertThat(decoded.argb(3, 2))
        .isEqualTo(Integer.rotateRight(Integer.reverseBytes(Drawing.RGB.argb(3, 2)), 8));
    assertThat(decoded.header().color().profile()).isEqualTo(IccFiles.displayP3());
  }

  @Test
  void namesWhatItCannotRead() {
    byte[] lab = file("rgb.off-the-origin.j2k", BoxFiles.box("colr", "010000 0000000e"));
    Decoded.assertFails(lab, Reason.UNSUPPORTED, "colour space 14");
    NativesOff.run(() -> Decoded.assertFails(lab, Reason.UNSUPPORTED, "without OpenJPEG"));
  }

  @Test
  void aMissingTileIsNotLeftBlack() {
    byte[] whole = Sample.bytes("rgb.off-the-origin.j2k");
    int last = new String(whole, ISO_8859_1).lastIndexOf("\u00ff\u0090\0\n");
    Decoded.assertFails(Arrays.copyOf(whole, last), Reason.TRUNCATED, "ends at byte");
    byte[] ended = BoxFiles.join(Arrays.copyOf(whole, last), HexFormat.of().parseHex("ffd9"));
    Decoded.assertFails(ended, Reason.CORRUPT, "a tile or a part of one is missing");
  }

  @Test
  void aSmoothPictureIsDecodedSmallAndStaysInPlace() {
    byte[] file = Sample.bytes("waves.jp2");
    try (Decoder decoder = Decoded.open(file)) {
      assertThat(decoder.eighthsFor(160 / 2803.0)).isEqualTo(1);
      assertThat(decoder.eighthsFor(0.3)).isEqualTo(Decoder.FULL_SCALE);
    }
    Pixels exact =
        Pixels.read(Resampler.of("160:format=png:exact").resize(file).renditions().get(0));
    Pixels quick = Pixels.read(Resampler.of("160:format=png").resize(file).renditions().get(0));
    double squares =
        IntStream.range(0, exact.samples().length)
            .mapToDouble(i -> Math.pow(exact.samples()[i] - quick.samples()[i], 2))
            .average()
            .orElseThrow();
    assertThat(10 * Math.log10(255 * 255 / squares)).isGreaterThan(48);
  }

  @Test
  void oneSmallPatchOfFineStripesKeepsEveryLevel() {
    try (Decoder decoder = Decoded.open(Sample.bytes("stripes.jp2"))) {
      assertThat(decoder.eighthsFor(160 / 2803.0)).isEqualTo(Decoder.FULL_SCALE);
    }
  }

  @Test
  void theBandsOfOneLargeTileJoinUp() {
    Decoded decoded = Decoded.of(Sample.bytes("stripes.jp2"));
    for (int y = 0; y < 1801; y++) {
      assertThat((double) (decoded.argb(700, y) >> 8 & 0xff))
          .as("row " + y)
          .isCloseTo(128 + 90 * Math.sin(y / 30.0), within(6.0));
    }
  }

  @Test
  void twoHundredMegapixelsInOneTileNeedLessThanAQuarterOfAGigabyte() {
    byte[] file = Sample.bytes("stripes.jp2");
    int size = new String(file, ISO_8859_1).indexOf("\u00ff\u004f\u00ff\u0051");
    ByteBuffer.wrap(file)
        .putInt(size + 8, 17_320)
        .putInt(size + 12, 11_548)
        .putInt(size + 24, 17_320)
        .putInt(size + 28, 11_548);
    try (Decoder decoder = Decoded.open(file)) {
      assertThat(decoder.header().shape().pixels()).isGreaterThan(200_000_000);
      assertThat(decoder.memory(Decoder.FULL_SCALE)).isLessThan(256 << 20);
    }
  }
}
