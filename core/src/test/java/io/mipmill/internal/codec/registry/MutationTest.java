package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.AnimationFrame;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.metadata.MetadataPolicy;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Damages every sample file in seeded ways. Each must give a picture or a typed failure, soon and
 * in bounded memory. This goes to the decoders directly, with no worker to catch what they let
 * slip. For a longer search, set {@code mipmill.mutations}, and {@code mipmill.mutated} to a
 * pattern for the names of the files.
 */
class MutationTest {
  private static final int MUTATIONS = Integer.getInteger("mipmill.mutations", 150);
  private static final String ONLY = System.getProperty("mipmill.mutated", ".*");
  private static final Duration TIME_CAP = Duration.ofSeconds(20);
  private static final long PIXEL_LIMIT = 1 << 18;
  private static final long MEMORY_LIMIT = 32 << 20;
  private static final long ALLOCATION_CAP = 2 * MEMORY_LIMIT;
  private static final int[] EXTREMES = {
    0, 1, -1, 0x7fff, 0xffff, 0xffffff, 0x3fffffff, 0x7fffffff
  };

  @TestFactory
  Stream<DynamicTest> everyDamagedFileGivesAPictureOrAReason() throws IOException {
    return forEachFile(MutationTest::mutate);
  }

  @ParameterizedTest
  @EnumSource(names = {"JPEG", "PNG", "WEBP", "TIFF"})
  void soDoesOneWithAProfileAndMetadata(Format format) {
    byte[] profile = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
    byte[] exif = TiffFiles.file("", Map.of(TIFF.TAG_ORIENTATION, 6, TIFF.TAG_ARTIST, 1));
    byte[] xmp = "<x:xmpmeta xmlns:x='adobe:ns:meta/'/>".getBytes(UTF_8);
    Encoding encoding = new Encoding(format, 85, false, profile, new Metadata(exif, xmp));
    mutate(
        "tagged." + format.label(),
        Encoders.encode(Drawing.RGB.picture(8), encoding, new Scratch()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rgba.lossless.webp", "rgba.lossy.webp", "rgb.baseline.jpg"})
  void soDoesOneWithoutTheNativeCodecs(String name) {
    NativesOff.run(() -> mutate(name, Sample.bytes(name)));
  }

  @Test
  void soDoesAnAnimation() {
    mutate("moving.png", AnimationFramesTest.apng(4));
    mutate("moving.gif", AnimationFramesTest.gif("0000"));
  }

  /** This takes in planning and rendering, where a value from a header can do harm as well. */
  @TestFactory
  Stream<DynamicTest> aWorkerBlamesNoDamageOnItself() throws IOException {
    Resampler resampler =
        Resampler.builder()
            .sizes("a=8:metadata=all,b=9:method=nearest:format=png")
            .maxPixels(PIXEL_LIMIT)
            .build();
    return forEachFile(
        (name, sound) -> {
          for (int seed = MUTATIONS; seed < MUTATIONS + MUTATIONS / 10; seed++) {
            if (resampler.resize(damaged(name, sound, seed)) instanceof Outcome.Failed failed) {
              assertThat(failed.reason())
                  .as(name + ", seed " + seed + ": " + failed.trace())
                  .isNotEqualTo(Reason.INTERNAL);
            }
          }
        });
  }

  @Test
  void damagedPacketsDoNotUpsetTheChoiceOfAScale() {
    byte[] sound = Sample.bytes("waves.jp2");
    for (int seed = 0; seed < MUTATIONS / 5; seed++) {
      try (Decoder decoder = Decoded.open(damaged("waves.jp2", sound, seed))) {
        if (decoder.memory(Decoder.FULL_SCALE) < 8 * MEMORY_LIMIT) {
          assertThat(decoder.eighthsFor(0.05)).isIn(1, 2, 4, 8);
        }
      } catch (ImageException e) {
        assertThat(e.reason()).isNotEqualTo(Reason.INTERNAL);
      }
    }
  }

  private static Stream<DynamicTest> forEachFile(BiConsumer<String, byte[]> check)
      throws IOException {
    return Files.list(Sample.folder())
        .map(path -> path.getFileName().toString())
        .filter(name -> Codecs.isImageName(name) && name.matches(ONLY))
        .sorted()
        .map(name -> dynamicTest(name, () -> check.accept(name, Sample.bytes(name))));
  }

  private static byte[] damaged(String name, byte[] sound, int seed) {
    byte[] file = damage(sound, new Random(31L * name.hashCode() + seed));
    if (name.endsWith(".png")) {
      PngFiles.reseal(file);
    }
    return file;
  }

  private static void mutate(String name, byte[] sound) {
    // Libraries and tables are loaded once, which is not the cost of a damaged file.
    decode(sound);
    for (int seed = 0; seed < MUTATIONS; seed++) {
      byte[] file = damaged(name, sound, seed);
      String which = name + ", seed " + seed;
      long allocated = assertTimeoutPreemptively(TIME_CAP, () -> allocationOf(file, which), which);
      assertThat(allocated).as(which).isLessThan(ALLOCATION_CAP);
    }
  }

  private static byte[] damage(byte[] sound, Random random) {
    if (random.nextInt(8) == 0) {
      return Arrays.copyOf(sound, random.nextInt(sound.length));
    }
    ByteBuffer file = ByteBuffer.wrap(sound.clone());
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      // Headers stand at the start and, in TIFF, at the end.
      int range = sound.length - 4;
      int near = random.nextInt(Math.min(range, random.nextBoolean() ? 64 : 320));
      int at = new int[] {near, range - near, random.nextInt(range)}[random.nextInt(3)];
      file.order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      switch (random.nextInt(3)) {
        case 0 -> file.put(at, (byte) (file.get(at) ^ 1 << random.nextInt(8)));
        case 1 -> file.put(at, (byte) random.nextInt());
        default -> file.putInt(at, EXTREMES[random.nextInt(EXTREMES.length)]);
      }
    }
    return file.array();
  }

  private static long allocationOf(byte[] file, String which) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    try {
      decode(file);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw new AssertionError(which + " threw " + e, e);
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  /** Does what a worker does: the header, the limits, and only then the pixels. */
  private static void decode(byte[] file) {
    try (Decoder decoder = Decoded.open(file)) {
      Shape shape = decoder.header().shape();
      assertThat(Math.min(shape.width(), shape.height())).isPositive();
      if (shape.pixels() > PIXEL_LIMIT || decoder.memory(Decoder.FULL_SCALE) > MEMORY_LIMIT) {
        return;
      }
      decoder.metadata().forOutput(MetadataPolicy.ALL, 1, 1, warning -> {});
      RowReader rows = decoder.rows(Decoder.FULL_SCALE);
      byte[] row = new byte[shape.rowBytes()];
      for (int y = 0; y < shape.height(); y++) {
        rows.read(row);
      }
      if (decoder instanceof Animated animated && decoder.header().frames() > 1) {
        play(animated);
      }
    } catch (ImageException e) {
      assertThat(e.getMessage()).isNotBlank();
      assertThat(e.reason()).isNotEqualTo(Reason.INTERNAL);
    }
  }

  private static void play(Animated source) {
    try (Animation animation = source.animation()) {
      assertThat(animation.plays()).isNotNegative();
      for (AnimationFrame frame = animation.next(); frame != null; frame = animation.next()) {
        assertThat(frame.millis()).isPositive();
      }
    }
  }
}
