package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.registry.BoxFiles.Item;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeifTest {
  @Test
  void withoutTheLibraryThePackageIsNamed() {
    byte[] file = Sample.bytes("rgb.plain.heic");
    NativesOff.run(() -> Decoded.assertFails(file, Reason.UNSUPPORTED, "package libheif1"));
  }

  /** CI must have the decoder; elsewhere it is optional. */
  private static void assumeDecoderOf(String name) {
    boolean absent =
        Resampler.of("8").resize(Sample.bytes(name)) instanceof Outcome.Failed failed
            && failed.message().contains("install the package");
    assumeTrue(!absent || "true".equals(System.getenv("CI")), "libheif is not installed");
  }

  @Nested
  class Heic extends ReaderContract {
    Heic() {
      super(Format.HEIC, Sample.lossy("rgb.plain.heic", 16), Sample.lossy("rgb.10-bit.heic", 16));
    }

    @BeforeEach
    void needsLibheif() {
      assumeDecoderOf("rgb.plain.heic");
    }

    private final byte[] plain = Sample.bytes("rgb.plain.heic");
    private final byte[] size = BoxFiles.find(plain, "ispe");

    private Item auxiliary(String kind) {
      return Item.codedIn(
          plain, true, BoxFiles.box("auxC", new byte[4], BoxFiles.text(kind + "\0")));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aPhotographThatSharesItsPartsWithAGainMapKeepsThem(int primary) {
      byte[] exif = TiffFiles.file("", Map.of(315, 1));
      byte[] file =
          BoxFiles.heic(
              primary,
              List.of(
                  Item.codedIn(plain, primary != 1),
                  Item.codedIn(plain, false),
                  new Item("tmap", false, new byte[62], List.of(size)),
                  auxiliary("urn:mpeg:hevc:2015:auxid:1"),
                  new Item("Exif", true, BoxFiles.join(new byte[4], exif), List.of()),
                  auxiliary("urn:mpeg:hevc:2015:auxid:2")),
              BoxFiles.reference("dimg", 3, 1, 2),
              BoxFiles.reference("auxl", 4, 3, 1),
              BoxFiles.reference("cdsc", 5, 1, 3),
              BoxFiles.reference("auxl", 6, 3));
      Decoded decoded = Decoded.of(file);
      assertThat(Drawing.RGB.distanceTo((x, y) -> decoded.argb(x, y) | 0xff000000))
          .isLessThanOrEqualTo(16);
      assertThat(decoded.header().shape().layout()).isEqualTo(Layout.RGBA);
      assertThat(decoded.header().frames()).isEqualTo(1);
      assertThat(decoded.metadata().exif()).isEqualTo(exif);
    }

    @Test
    void aKindOfPictureThatIsTooNewIsNotCalledDamage() {
      byte[] file = BoxFiles.heic(1, List.of(new Item("vvc1", false, new byte[8], List.of(size))));
      Decoded.assertFails(file, Reason.UNSUPPORTED, "needs libheif 1.18 or newer");
    }

    /** In libheif 1.15 this file fails an assertion, which ends the process. */
    @Test
    void aFileThatBreaksLibheifFailsAlone() {
      byte[] file =
          BoxFiles.heic(
              1,
              List.of(new Item("iden", false, new byte[0], List.of(size))),
              BoxFiles.reference("dimg", 1, 9));
      Decoded.assertFails(file, Reason.CORRUPT, "damaged HEIC");
      assertThat(Decoded.of(plain).header().format()).isEqualTo(Format.HEIC);
    }

    @Test
    void aProcessThatEndsWhileItWaitsIsReplaced() {
      byte[] expected = Decoded.of(plain).samples();
      try (Decoder decoder = Decoded.open(plain)) {
        List<ProcessHandle> servers =
            ProcessHandle.current()
                .children()
                .filter(child -> child.info().commandLine().orElse("").contains("HeifServer"))
                .toList();
        assertThat(servers).isNotEmpty().allMatch(ProcessHandle::destroyForcibly);
        byte[] row = new byte[decoder.header().shape().rowBytes()];
        decoder.rows(Decoder.FULL_SCALE).read(row);
        assertThat(expected).startsWith(row);
      }
    }

    @Test
    void tenBitsAreKept() {
      assertThat(Decoded.of(Sample.bytes("rgb.10-bit.heic")).header().shape().depth())
          .isEqualTo(16);
    }

    @Test
    void aPictureWithARotationBoxAndAnOrientationTagIsTurnedOnce() {
      Rendition rendition =
          Resampler.of("x64:metadata=all")
              .resize(Sample.bytes("corner.turned.heic"))
              .renditions()
              .get(0);
      Pixels upright = Pixels.read(rendition);
      assertThat(upright.describe()).isEqualTo("32x64x3");
      assertThat(upright.at(24, 8, 0)).isLessThan(20);
      assertThat(upright.at(8, 8, 0)).isGreaterThan(235);
      assertThat(Decoded.of(rendition.content()).header().orientation())
          .isEqualTo(Orientation.UPRIGHT);
      assertThat(JpegFiles.text(rendition.content())).contains("Somebody");
    }
  }

  @Nested
  class Avif extends ReaderContract {
    Avif() {
      super(
          Format.AVIF,
          Sample.lossy("gray.video-range.avif", 2),
          Sample.lossy("gray_alpha.video-range-10-bit.avif", 2),
          Sample.lossy("rgb.plain.avif", 8),
          Sample.lossy("rgba.plain.avif", 8));
    }

    @BeforeEach
    void needsLibheif() {
      assumeDecoderOf("rgb.plain.avif");
    }

    @Test
    void countsTheImages() {
      assertThat(Decoded.of(Sample.bytes("rgb.two-images.avif")).header().frames()).isEqualTo(2);
    }

    @Test
    void primariesNamedByNumberAreApplied() {
      // The first coefficient of the published matrix from Display P3 to sRGB.
      assertThat(Decoded.of(Sample.bytes("rgb.display-p3.avif")).header().color().toSrgb().a())
          .isCloseTo(1.2249, within(0.001));
    }
  }
}
