package io.mipmill.internal.codec.registry;

import static io.mipmill.internal.codec.registry.JpegFiles.DHT;
import static io.mipmill.internal.codec.registry.JpegFiles.DQT;
import static io.mipmill.internal.codec.registry.JpegFiles.SOF;
import static io.mipmill.internal.codec.registry.JpegFiles.SOS;
import static io.mipmill.internal.codec.registry.JpegFiles.find;
import static io.mipmill.internal.codec.registry.JpegFiles.insert;
import static io.mipmill.internal.codec.registry.JpegFiles.set;
import static io.mipmill.internal.codec.registry.JpegFiles.without;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.core.Engines;
import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.jpeg.Jpeg;
import io.mipmill.internal.codec.jpeg.JpegRecipe;
import io.mipmill.internal.codec.jpeg.JpegStyle;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class JpegTest {
  private static final byte[] BASELINE = Sample.bytes("rgb.baseline.jpg");
  private static final byte[] PROGRESSIVE = Sample.bytes("rgb.progressive.jpg");

  @Test
  void theFallbackSaysSoWithItsRemedy() {
    assertThat(Engines.loaded().jpegDecoder()).isEqualTo("libjpeg-turbo");
    Engines portable = NativesOff.get(Engines::loaded);
    assertThat(portable.jpegDecoder()).isEqualTo("imageio");
    assertThat(portable.fallbacks()).anyMatch(notice -> notice.contains("unset that system"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rgb.baseline.jpg",
        "rgb.progressive.jpg",
        "gray.one-channel.jpg",
        "rgb.not-ycbcr.jpg",
        "rgb.scan-per-channel.jpg",
        "rgb.cmyk.jpg",
        "rgb.ycck.jpg"
      })
  void theFallbackGivesTheSamePicture(String name) {
    byte[] file = Sample.bytes(name);
    assertThat(NativesOff.get(() -> Decoded.of(file)).distanceTo(Decoded.of(file))).isLessThan(2);
  }

  @Test
  void componentsNamedRgbAreNotTakenForLumaAndChroma() {
    byte[] bare = without(Sample.bytes("rgb.not-ycbcr.jpg"), 0xEE);
    NativesOff.andOn(
        () -> assertThat(Drawing.RGB.distanceTo(Decoded.of(bare)::argb)).isLessThan(5));
  }

  @Test
  void aMissingJfifSegmentChangesNothing() {
    NativesOff.andOn(() -> assertSamePicture(without(BASELINE, 0xE0), BASELINE));
  }

  @Test
  void inksGiveAPositiveImageInEveryForm() {
    byte[] file = Sample.bytes("rgb.cmyk.jpg");
    Decoded cmyk = Decoded.of(file);
    // The drawing is blue at the top left and yellow at the bottom right.
    assertThat(cmyk.argb(0, 0) & 0xFF).isGreaterThan((cmyk.argb(0, 0) >> 16 & 0xFF) + 40);
    assertThat(cmyk.argb(36, 20) >> 16 & 0xFF).isGreaterThan(220);
    assertThat(cmyk.argb(36, 20) & 0xFF).isLessThan(90);
    assertThat(Decoded.of(Sample.bytes("rgb.ycck.jpg")).distanceTo(cmyk)).isLessThan(12);
    assertSamePicture(without(file, 0xEE), file);
  }

  @Test
  void grayStaysGrayAndKeepsItsLevel() {
    byte[] file = Pixels.of(32, 32, 1, (x, y, c) -> 128).encoded("jpeg");
    NativesOff.andOn(
        () -> {
          Pixels half = Pixels.read(Resampler.of("16").resize(file).renditions().get(0));
          assertThat(half.channels()).isOne();
          assertThat(half.samples()).containsOnly(128);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"rgb.baseline.jpg", "rgb.progressive.jpg", "rgb.restarts.jpg"})
  void anUntidyFileIsReadAndACutOneIsNot(String name) {
    byte[] file = Sample.bytes(name);
    byte[] stray = {1, 2, 0, (byte) 0xFF, 0, 3};
    NativesOff.andOn(
        () -> {
          assertSamePicture(insert(file, find(file, DQT), stray), file);
          assertSamePicture(insert(file, JpegFiles.findLast(file, SOS), stray), file);
          assertSamePicture(insert(file, file.length - 2, new byte[40]), file);
          assertSamePicture(insert(file, file.length, file), file);
          assertSamePicture(Arrays.copyOf(file, file.length - 2), file);
          // The last unit of these files is shorter than that, and has a test of its own.
          int whole = file.length - (name.contains("progressive") ? 2 : 120);
          for (int length = 3; length < whole; length++) {
            Decoded.assertFails(
                Arrays.copyOf(file, length), Reason.TRUNCATED, "before its picture");
          }
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileThatLacksPartOfItsLastBlockIsReadWithAWarning(boolean endMarker) {
    Random random = new Random(3);
    byte[] file = JpegRecipe.at(2, 2).write(Pixels.of(96, 80, 3, (x, y, c) -> random.nextInt(256)));
    IntFunction<byte[]> lacking =
        count -> JpegFiles.cut(file, file.length - 2 - count, file.length - (endMarker ? 2 : 0));
    NativesOff.andOn(
        () -> {
          Decoded read = Decoded.of(lacking.apply(4));
          assertThat(read.warnings()).singleElement().asString().contains("its last block");
          assertThat(Arrays.copyOf(read.samples(), 96 * 60 * 3))
              .isEqualTo(Arrays.copyOf(Decoded.of(file).samples(), 96 * 60 * 3));
          assertThat(((Outcome.Resized) Resampler.of("16").resize(lacking.apply(4))).warnings())
              .isEqualTo(read.warnings());
          // The file has 30 units, so this is more than one.
          Reason reason = endMarker ? Reason.CORRUPT : Reason.TRUNCATED;
          Decoded.assertFails(lacking.apply(file.length / 20), reason, "JPEG");
        });
  }

  @Test
  void aHeightThatFollowsTheFirstScanIsRead() {
    byte[] lines = {(byte) 0xFF, (byte) 0xDC, 0, 4, 0, 21};
    byte[] open = set(BASELINE, find(BASELINE, SOF) + 6, 0);
    NativesOff.andOn(() -> assertSamePicture(insert(open, open.length - 2, lines), BASELINE));
    Decoded.assertFails(open, Reason.CORRUPT, "37x0");
  }

  @Test
  void zerosInPlaceOfTheRestAreACutAndZerosAfterTheEndAreNot() {
    for (byte[] file : new byte[][] {BASELINE, PROGRESSIVE}) {
      byte[] unfinished = Arrays.copyOf(Arrays.copyOf(file, file.length - 30), 4096);
      Decoded.assertFails(unfinished, Reason.TRUNCATED, "turns into zeros");
      assertSamePicture(Arrays.copyOf(file, 4096), file);
    }
  }

  @Test
  void anEndMarkerDoesNotMakeUpForAMissingComponent() {
    byte[] file = Sample.bytes("rgb.scan-per-channel.jpg");
    byte[] two = JpegFiles.cut(file, JpegFiles.findLast(file, SOS), file.length - 2);
    Decoded.assertFails(two, Reason.CORRUPT, "component has no scan");
  }

  @Test
  void dataLeftOverGivesAWarning() {
    for (byte[] file : new byte[][] {BASELINE, PROGRESSIVE}) {
      assertThat(Decoded.of(insert(file, file.length - 2, new byte[40])).warnings())
          .containsExactly("the JPEG has stray bytes in its data and may be damaged");
    }
  }

  @Test
  void aHoleInTheDataIsDamageEvenAfterAHarmlessWarning() {
    byte[] holed = JpegFiles.cut(BASELINE, BASELINE.length - 150, BASELINE.length - 2);
    NativesOff.andOn(() -> Decoded.assertFails(holed, Reason.CORRUPT, "premature end"));
    // Some phones give a sequential scan the wrong range of coefficients.
    int lastCoefficient = find(BASELINE, SOS) + 12;
    assertSamePicture(set(BASELINE, lastCoefficient, 0), BASELINE);
    Decoded.assertFails(set(holed, lastCoefficient, 0), Reason.CORRUPT, "premature end");
  }

  @Test
  void aFatalErrorOfLibjpegCostsOnlyItsImage() {
    NativesOff.andOn(
        () -> {
          Decoded.assertFails(set(BASELINE, find(BASELINE, DHT) + 5, 3), Reason.CORRUPT, "Huffman");
          Decoded.assertFails(without(BASELINE, DQT), Reason.CORRUPT, "uantization table");
          int late = JpegFiles.findLast(PROGRESSIVE, SOS) + 5;
          Decoded.assertFails(set(PROGRESSIVE, late, 99), Reason.CORRUPT, "component ID 99");
        });
  }

  /** A header that is wrongly taken for sound would end the JVM here. */
  @ParameterizedTest
  @ValueSource(strings = {"rgb.restarts.jpg", "gray.one-channel.jpg", "rgb.ycck.jpg"})
  void everyFlippedBitOfAHeaderGivesAPictureOrAReason(String name) {
    byte[] sound = Sample.bytes(name);
    int failures = 0;
    for (int bit = 24; bit < 8 * (find(sound, SOS) + 16); bit++) {
      try (Decoder decoder = Decoded.open(set(sound, bit / 8, sound[bit / 8] ^ 1 << bit % 8))) {
        RowReader rows = decoder.rows(Decoder.FULL_SCALE);
        rows.read(new byte[rows.shape().rowBytes()]);
      } catch (ImageException e) {
        failures++;
      }
    }
    assertThat(failures).isGreaterThan(200);
  }

  @Test
  void kindsThatAreNotReadAreNamed() {
    int frame = find(BASELINE, SOF);
    Decoded.assertFails(set(BASELINE, frame + 4, 12), Reason.UNSUPPORTED, "12-bit");
    Decoded.assertFails(set(BASELINE, frame + 1, 0xC3), Reason.UNSUPPORTED, "lossless");
    byte[] scan =
        Arrays.copyOfRange(
            PROGRESSIVE, JpegFiles.findLast(PROGRESSIVE, SOS), PROGRESSIVE.length - 2);
    byte[] file = PROGRESSIVE;
    for (int i = 0; i < 100; i++) {
      file = insert(file, file.length - 2, scan);
    }
    Decoded.assertFails(file, Reason.UNSUPPORTED, "more than 100 scans");
  }

  @Test
  void theHeaderNeedsNoDataAndTheMemoryCountsCoefficients() {
    byte[] head = Arrays.copyOf(PROGRESSIVE, find(PROGRESSIVE, SOS) + 14);
    int frame = find(head, 0xC2);
    try (Decoder decoder = Decoded.open(set(set(head, frame + 5, 32), frame + 7, 32))) {
      assertThat(decoder.header().shape()).isEqualTo(new Shape(8229, 8213, Layout.RGB, 8));
      // At 4:2:0, one and a half coefficients of two bytes for each pixel.
      assertThat(decoder.memory(1) / (8229.0 * 8213)).isBetween(3.0, 3.1);
    }
  }

  @Test
  void bothEncodersWriteTheStandardTablesAt420() {
    NativesOff.andOn(
        () -> {
          byte[] file = encode(Drawing.RGB.picture(8), 95);
          // The sample is Pillow's, at the same quality.
          assertThat(table(file)).isEqualTo(table(BASELINE));
          assertThat(file[find(file, SOF) + 11]).isEqualTo((byte) 0x22);
          assertThat(file.length).isLessThan(BASELINE.length - 200);
          assertThat(Decoded.of(file).distanceTo(Decoded.of(BASELINE))).isLessThan(4);
        });
  }

  @ParameterizedTest
  @CsvSource({"false, true", "true, false", "true, true"})
  void bothEncodersWriteProgressiveFilesAndFullChromaOnRequest(boolean progressive, boolean full) {
    Encoding encoding = new Encoding(Format.JPEG, 95, false, null, Metadata.NONE);
    NativesOff.andOn(
        () -> {
          Picture picture = Drawing.RGB.picture(8);
          byte[] file = Jpeg.encode(picture, encoding, new JpegStyle(progressive, full));
          int frame = find(file, progressive ? 0xC2 : SOF);
          assertThat(frame).isPositive();
          assertThat(file[frame + 11]).isEqualTo((byte) (full ? 0x11 : 0x22));
          assertSamePicture(file, Jpeg.encode(picture, encoding, new JpegStyle(false, full)));
          assertThat(Decoded.of(file).distanceTo(Decoded.of(BASELINE))).isLessThan(8);
        });
  }

  @Test
  void anAllocationThatFailsInLibjpegCostsOnlyItsImage() {
    Picture picture = new Picture(new Shape(900, 900, Layout.GRAY, 8), new byte[900 * 900]);
    Encoding encoding = new Encoding(Format.JPEG, 85, false, null, Metadata.NONE);
    JpegStyle inScans = new JpegStyle(true, false);
    byte[] file = Jpeg.encode(picture, encoding, inScans);
    // libjpeg takes its memory limit from the environment, in thousands of bytes.
    NativeCode.bundled().getFunction("setenv").invokeInt(new Object[] {"JPEGMEM", "100", 1});
    try {
      assertThatThrownBy(() -> Jpeg.encode(picture, encoding, inScans))
          .isInstanceOfSatisfying(
              ImageException.class, e -> assertThat(e.reason()).isEqualTo(Reason.TOO_LARGE));
      Decoded.assertFails(file, Reason.TOO_LARGE, "no native memory");
    } finally {
      NativeCode.bundled().getFunction("unsetenv").invokeInt(new Object[] {"JPEGMEM"});
    }
    assertThat(Jpeg.encode(picture, encoding, inScans)).isEqualTo(file);
  }

  @Test
  void aPictureOfSeveralBandsIsWrittenWhole() {
    Pixels ramp = Pixels.of(2000, 1700, 1, (x, y, c) -> (x + 3 * y) / 28);
    byte[] samples = new byte[2000 * 1700];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (byte) ramp.samples()[i];
    }
    byte[] file = encode(new Picture(new Shape(2000, 1700, Layout.GRAY, 8), samples), 95);
    assertThat(Pixels.read(file).largestDifference(ramp)).isLessThan(3);
  }

  @Test
  void outputMayOutgrowItsFirstBuffer() {
    byte[] noise = new byte[300 * 300];
    new Random(1).nextBytes(noise);
    byte[] file = encode(new Picture(new Shape(300, 300, Layout.GRAY, 8), noise), 100);
    Pixels expected = Pixels.of(300, 300, 1, (x, y, c) -> noise[300 * y + x] & 0xFF);
    assertThat(file.length).isGreaterThan(noise.length);
    assertThat(Pixels.read(file).largestDifference(expected)).isLessThan(3);
  }

  @Test
  void aSideBeyondTheFormatFails() {
    Picture wide = new Picture(new Shape(65_501, 1, Layout.GRAY, 8), new byte[65_501]);
    assertThatThrownBy(() -> encode(wide, 85))
        .isInstanceOf(ImageException.class)
        .hasMessageContaining("65500 pixels a side");
  }

  private static byte[] encode(Picture picture, int quality) {
    Encoding encoding = new Encoding(Format.JPEG, quality, false, null, Metadata.NONE);
    return Encoders.encode(picture, encoding, new Scratch());
  }

  private static byte[] table(byte[] file) {
    return Arrays.copyOfRange(file, find(file, DQT), find(file, DQT) + 69);
  }

  private static void assertSamePicture(byte[] file, byte[] other) {
    assertThat(Decoded.of(file).samples()).isEqualTo(Decoded.of(other).samples());
  }
}
