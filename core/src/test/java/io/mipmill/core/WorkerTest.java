package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.PlannedRendition;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkerTest {
  private final Random random = new Random(5);
  private final byte[] jpeg = Pixels.noise(random, 900, 700, 3).encoded("jpeg");
  private final Resampler resampler = Resampler.of("400,150,t=64x64:cover");

  @Test
  void bytesDependNeitherOnWhatIsDueNorOnEarlierImages() {
    List<Rendition> all = resampler.resize(jpeg).renditions();
    try (Worker worker = resampler.newWorker()) {
      for (Rendition expected : all) {
        worker.resize(Pixels.noise(random, 880 + random.nextInt(40), 90, 4).encoded("png"));
        assertThat(worker.resize(jpeg, Set.of(expected.size())).renditions())
            .singleElement()
            .extracting(Rendition::content)
            .isEqualTo(expected.content());
      }
    }
  }

  @Test
  void serializedTablesAreUsedAndChangeNothing() throws Exception {
    WeightTables.Demand demand =
        roundTrip(resampler.demand(Arrays.copyOf(jpeg, 2048), jpeg.length));
    WeightTables tables = roundTrip(WeightTables.build(List.of(demand), 1 << 20));
    try (Worker worker = roundTrip(resampler).newWorker(tables)) {
      assertThat(worker.resize(jpeg).renditions())
          .usingRecursiveComparison()
          .isEqualTo(resampler.resize(jpeg).renditions());
      assertThat(worker.tableHits()).isEqualTo(6);
      assertThat(worker.tableMisses()).isZero();
    }
    assertThat(WeightTables.build(List.of(demand), 100).count()).isZero();
  }

  @Test
  void limitsHoldForSourcesAndOutputs() {
    assertTooLarge(Resampler.builder().sizes("9").maxPixels(629_999), "the source is 900x700");
    assertTooLarge(Resampler.builder().sizes("9").maxBytes(jpeg.length - 1), "--max-bytes");
    assertTooLarge(
        Resampler.builder().sizes("101%").maxPixels(630_000), "output 101pct is 909x707");
    assertTooLarge(
        Resampler.builder().sizes("100%:format=png").maxBytes(jpeg.length), "output 100pct has");
    assertTooLarge(Resampler.builder().sizes("9999999%"), "output 9999999pct");
    assertTooLarge(Resampler.builder().sizes("25000:stretch"), "MB of memory");
    assertThat(
            Resampler.builder()
                .sizes("9")
                .maxPixels(630_000)
                .maxBytes(jpeg.length)
                .build()
                .resize(jpeg)
                .renditions())
        .hasSize(1);
  }

  @Test
  void anUnforeseenFaultIsNotBlamedOnTheImageAndKeepsItsTrace() {
    BufferedImage broken =
        new BufferedImage(4, 4, BufferedImage.TYPE_INT_RGB) {
          @Override
          public int getWidth() {
            throw new IllegalStateException("unforeseen");
          }
        };
    assertThat(resampler.resize(broken))
        .isInstanceOfSatisfying(
            Outcome.Failed.class,
            failed -> {
              assertThat(failed.reason()).isEqualTo(Reason.INTERNAL);
              assertThat(failed.message()).contains("unforeseen");
              assertThat(failed.trace()).contains("IllegalStateException", "getWidth(WorkerTest");
            });
  }

  @Test
  void smallAndNarrowImagesAreLeftOutByTheirHeader() {
    byte[] head = Arrays.copyOf(jpeg, 2048);
    assertThat(reason(Resampler.builder().minSide(701), head)).isEqualTo(Reason.TOO_SMALL);
    assertThat(reason(Resampler.builder().maxAspect(1.28), head)).isEqualTo(Reason.TOO_NARROW);
    assertThat(reason(Resampler.builder().minSide(700).maxAspect(900 / 700.0), head))
        .isEqualTo(Reason.TRUNCATED);
    Resampler choosy = Resampler.builder().sizes("9").minSide(64).maxAspect(3).build();
    assertThat(choosy.selection()).isEqualTo("min-side=64,max-aspect=3");
    assertThat(choosy.sizes()).isEqualTo(Resampler.of("9").sizes());
    assertThat(resampler.selection()).isEmpty();
  }

  @Test
  void anOverrideWinsOverASizesOwnOptionsAndChangesOnlyWhatItAffects() {
    Resampler base =
        Resampler.builder()
            .sizes("a=8:method=mitchell,b=9:method=nearest")
            .options("blur=2")
            .build();
    assertThat(base.overriddenBy("method=box").overriddenBy("method=nearest:format=auto").sizes())
        .isEqualTo(Resampler.of("a=8:method=nearest,b=9:method=nearest").sizes())
        .contains(base.sizes().get(1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> base.overriddenBy("snap=0.7"))
        .withMessageContaining("snap does not apply");
  }

  /** The sizes feed the miniature, ride beside it, or are too small to share their decode. */
  @ParameterizedTest
  @ValueSource(strings = {"600,256", "300:cover", "32", "64:method=bresenham"})
  void factsChangeNoRenditionAndAreTheSameWithNoSizeDue(String sizes) {
    Resampler describing = Resampler.builder().sizes(sizes).describe("all").build();
    Outcome.Resized all = (Outcome.Resized) describing.resize(jpeg);
    assertThat(describing.sizes()).isEqualTo(Resampler.of(sizes).sizes());
    assertThat(all.renditions())
        .usingRecursiveComparison()
        .isEqualTo(Resampler.of(sizes).resize(jpeg).renditions());
    assertThat(all.facts())
        .containsOnlyKeys(
            "phash",
            "dhash",
            "thumbhash",
            "blurhash",
            "dominant_color",
            "sharpness",
            "source_sha256");
    try (Worker worker = describing.newWorker()) {
      Outcome.Resized none = (Outcome.Resized) worker.resize(jpeg, Set.of());
      assertThat(none.renditions()).isEmpty();
      assertThat(none.facts()).isEqualTo(all.facts());
    }
  }

  @Test
  void renditionsAreForeseenFromTheHeader() {
    Resampler levels = Resampler.of("mip1-2,w=9:format=webp");
    assertThat(levels.foresee(Arrays.copyOf(jpeg, 2048), jpeg.length))
        .contains(
            List.of(
                new PlannedRendition("mip1-2", "mip1", Format.JPEG),
                new PlannedRendition("mip1-2", "mip2", Format.JPEG),
                new PlannedRendition("w", "w", Format.WEBP)));
    assertThat(levels.foresee(Arrays.copyOf(jpeg, 9), jpeg.length)).isEmpty();
  }

  private static Reason reason(Resampler.Builder builder, byte[] file) {
    return ((Outcome.Failed) builder.sizes("9").build().resize(file)).reason();
  }

  private void assertTooLarge(Resampler.Builder builder, String words) {
    assertThat(builder.build().resize(jpeg))
        .isInstanceOfSatisfying(
            Outcome.Failed.class,
            failed -> {
              assertThat(failed.reason()).isEqualTo(Reason.TOO_LARGE);
              assertThat(failed.message()).contains(words);
            });
  }

  @SuppressWarnings("unchecked")
  private static <T> T roundTrip(T value) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
