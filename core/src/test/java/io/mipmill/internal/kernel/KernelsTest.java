package io.mipmill.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mipmill.internal.color.Curve;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.Filter;
import io.mipmill.internal.filter.Sampler;
import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.Finisher;
import io.mipmill.internal.resample.Linearizer;
import io.mipmill.internal.resample.Resize;
import io.mipmill.internal.resample.Workbench;
import io.mipmill.internal.resample.WorkingSpace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class KernelsTest {
  private final Kernels vector = KernelChoice.LOADED.kernels();

  @Test
  void vectorAndPortableKernelsGiveTheSameBytes() {
    assertThat(vector.name()).isEqualTo("vector");
    for (int seed = 0; seed < 80; seed++) {
      assertThat(resize(vector, seed))
          .as("seed %d", seed)
          .isEqualTo(resize(new PortableKernels(), seed));
    }
  }

  @Test
  @Timeout(300)
  void theVectorKernelsTakeOverAsImagesKeepComing() throws InterruptedException {
    Changeover<Kernels> changeover =
        new Changeover<>(new PortableKernels(), vector, KernelExercises::resampling);
    assertThat(changeover.apply(1_000_000).name()).isEqualTo("portable");
    while (!changeover.apply(1_000_000).equals(vector)) {
      Thread.sleep(20);
    }
    assertThat(changeover.apply(1).name()).isEqualTo("vector");
  }

  /**
   * A vector kernel that the compiler gives up on allocates its vectors, and is ten times slower.
   */
  @Test
  void everyVectorKernelCompilesToCodeThatAllocatesNothing() {
    BlockKernels blocks = KernelChoice.LOADED.blocks();
    assertThat(compiles(vector, KernelExercises.resampling(), Duration.ofMinutes(2))).isTrue();
    assertThat(compiles(blocks, KernelExercises.blocks(), Duration.ofMinutes(2))).isTrue();
  }

  @Test
  void aKernelThatKeepsAllocatingIsNotTakenForCompiled() {
    List<float[]> kept = new ArrayList<>();
    Runnable boxing = () -> kept.add(new float[8]);
    assertThat(compiles(boxing, List.of(Runnable::run), Duration.ofMillis(200))).isFalse();
  }

  private static <K> boolean compiles(K kernels, List<Consumer<K>> exercises, Duration patience) {
    return new Changeover<>(kernels, kernels, () -> exercises).compile(exercises, patience);
  }

  @Test
  void theQuickCurveIsWithinAFiftiethOfALevelAndEndsAtOne() {
    for (int level = 0; level < 256; level++) {
      assertThat(255 * Curve.SRGB.toStored(Srgb.LINEAR[level])).isCloseTo(level, within(0.02));
    }
    assertThat(Srgb.LINEAR[255]).isEqualTo(1f);
  }

  @Test
  void lightIsEncodedToTheNearestLevelButForAnEighthOfOne() {
    int count = 100_001;
    float[] light = new float[count + Kernels.SLACK];
    for (int i = 0; i < count; i++) {
      light[i] = (i - 10_000) / 80_000f;
    }
    byte[] levels = new byte[count];
    vector.encodeSrgb(light, count, levels, 0);
    for (int i = 0; i < count; i++) {
      double exact = 255 * Curve.SRGB.toStored(Math.max(0, Math.min(1, light[i])));
      assertThat(levels[i]).isEqualTo(Srgb.encode(light[i]));
      assertThat((double) (levels[i] & 0xff)).isCloseTo(exact, within(0.625));
    }
  }

  private static byte[] resize(Kernels kernels, int seed) {
    Random random = new Random(seed);
    Layout layout = Layout.values()[seed % 4];
    Shape from = new Shape(1 + random.nextInt(400), 1 + random.nextInt(40), layout, 8);
    Shape to = from.withSize(1 + random.nextInt(150), 1 + random.nextInt(40));
    Workbench bench = new Workbench(poisoned(), kernels, WeightTable::of);
    WorkingSpace space = new WorkingSpace(layout, SourceColor.SRGB, true, false, false);
    Finisher finisher = new Finisher(bench, space, to, 0);
    Resize resize =
        new Resize(
            axis(from.width(), to.width()),
            axis(from.height(), to.height()),
            random.nextBoolean(),
            false,
            0);
    Linearizer linearizer = new Linearizer(bench, from, space, resize.open(bench, space, finisher));
    byte[] row = new byte[from.rowBytes() + Kernels.SLACK];
    for (int y = 0; y < from.height(); y++) {
      random.nextBytes(row);
      linearizer.accept(row);
    }
    return Arrays.copyOf(finisher.picture().samples(), (int) to.bytes());
  }

  /**
   * Returns scratch memory full of NaN, which shows in the result if a stale value is ever used.
   */
  private static Scratch poisoned() {
    Scratch scratch = new Scratch();
    for (int length = 64; length < 9000; length += 32) {
      Arrays.fill(scratch.floats(length), Float.NaN);
      Arrays.fill(scratch.floats(length), Float.NaN);
    }
    scratch.reclaim();
    return scratch;
  }

  private static Axis axis(int from, int to) {
    return new Axis(
        from, to, 0, to, new Sampler.Stretched(Filter.LANCZOS3, 1), Edge.NORMALIZE, false);
  }
}
