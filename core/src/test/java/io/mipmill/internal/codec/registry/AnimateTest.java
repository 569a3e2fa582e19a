package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.AnimationFrame;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.FrameWriter;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Chromium compares sources of other writers with their outputs in .ci/check-thumbnails. */
class AnimateTest {
  private static final Shape CANVAS = new Shape(40, 20, Layout.RGBA, 8);
  private static final int RED = 0xffff0000;

  /** Where a red square lies in each frame; it rests once. */
  private static final int[] PLACES = {0, 10, 10, 30};

  private static final int[] DELAYS = {40, 250, 70, 70_000};

  private final byte[] source = movingSquare();

  private record Shown(int millis, List<Integer> middleRow) {}

  @Test
  void everyFrameIsResizedAndKeepsItsDelay() {
    Rendition made =
        Resampler.of("20:animate:lossless:method=box").resize(source).renditions().get(0);
    List<Shown> frames = frames(made.content(), 3);
    assertThat(frames).hasSize(PLACES.length);
    for (int i = 0; i < PLACES.length; i++) {
      assertThat(frames.get(i).millis).isEqualTo(DELAYS[i]);
      for (int x = 0; x < 20; x++) {
        boolean inSquare = 2 * x >= PLACES[i] && 2 * x < PLACES[i] + 10;
        int argb = frames.get(i).middleRow.get(x);
        assertThat(argb >>> 24 == 0 ? 0 : argb).isEqualTo(inSquare ? RED : 0);
      }
    }
  }

  @Test
  void attentionCutsAllFramesAlike() {
    List<Shown> frames =
        frames(content("20x20:cover:gravity=attention:animate:lossless", source), 3);
    assertThat(frames.get(0).middleRow.get(0)).isEqualTo(RED);
    assertThat(frames.get(3).middleRow).doesNotContain(RED);
  }

  @Test
  void aSizeThatHoldsOneFrameGetsTheFirstInItsPlace() {
    List<Rendition> made =
        Resampler.builder()
            .sizes("a=20,b=20:format=png,c=10")
            .options("animate")
            .build()
            .resize(source)
            .renditions();
    assertThat(made).map(Rendition::format).containsExactly(Format.WEBP, Format.PNG, Format.WEBP);
    assertThat(made.get(1).content()).isEqualTo(content("20:format=png", source));
    assertThat(Decoded.of(content("20", source)).header().frames()).isOne();
  }

  @Test
  void aStillIsTheSameWithTheFlag() {
    byte[] still = content("100%:format=png", source);
    assertThat(content("20:animate", still)).isEqualTo(content("20", still));
  }

  @Test
  void maxPixelsCountsEveryFrameOfTheSourceAndOfTheOutput() {
    long all = CANVAS.pixels() * PLACES.length;
    assertThat(limited("9:animate", all)).isInstanceOf(Outcome.Resized.class);
    assertThat(limited("9", all - 1)).isInstanceOf(Outcome.Resized.class);
    assertThat(((Outcome.Failed) limited("9:animate", all - 1)).message())
        .contains("the source has 4 frames of 40x20");
    assertThat(((Outcome.Failed) limited("110%:animate", all)).message())
        .contains("output 110pct has 4 frames of 44x22");
  }

  @Test
  void aByteBudgetHoldsForTheWholeAnimation() {
    int budget = content("100%:animate:quality=100", source).length - 20;
    byte[] fitted = content("100%:animate:quality=100:target-bytes=" + budget, source);
    assertThat(fitted.length).isLessThanOrEqualTo(budget);
    assertThat(frames(fitted, 3)).hasSize(PLACES.length);
  }

  @Test
  void damageInAnyFrameIsTheFilesFault() {
    Resampler resampler =
        Resampler.builder().sizes("9:animate:effort=0").maxPixels(1 << 16).build();
    Outcome cut = resampler.resize(Arrays.copyOf(source, source.length - 9));
    assertThat(((Outcome.Failed) cut).reason()).isEqualTo(Reason.TRUNCATED);
    Random random = new Random(4);
    for (int round = 0; round < 300; round++) {
      byte[] damaged = source.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      if (resampler.resize(damaged) instanceof Outcome.Failed failed) {
        assertThat(failed.reason()).as(failed.trace()).isNotEqualTo(Reason.INTERNAL);
      }
    }
  }

  private Outcome limited(String size, long pixels) {
    return Resampler.builder().sizes(size).maxPixels(pixels).build().resize(source);
  }

  private static byte[] content(String size, byte[] file) {
    return Resampler.of(size).resize(file).renditions().get(0).content();
  }

  private static byte[] movingSquare() {
    FrameWriter writer =
        Encoders.of(Format.WEBP)
            .animate(CANVAS, new Encoding(Format.WEBP, 85, true, null, Metadata.NONE));
    for (int i = 0; i < PLACES.length; i++) {
      byte[] samples = new byte[(int) CANVAS.bytes()];
      for (int at = 0; at < 100; at++) {
        Pixels.set(samples, Layout.RGBA, (5 + at / 10) * CANVAS.width() + PLACES[i] + at % 10, RED);
      }
      writer.add(new Picture(CANVAS, samples), DELAYS[i]);
    }
    return writer.finish(3);
  }

  private static List<Shown> frames(byte[] file, int plays) {
    List<Shown> frames = new ArrayList<>();
    try (Decoder decoder = Decoded.open(file);
        Animation animation = ((Animated) decoder).animation()) {
      assertThat(animation.plays()).isEqualTo(plays);
      Shape shape = animation.header().shape();
      byte[] row = new byte[shape.rowBytes()];
      for (AnimationFrame frame = animation.next(); frame != null; frame = animation.next()) {
        for (int y = 0; y <= shape.height() / 2; y++) {
          frame.rows().read(row);
        }
        frames.add(new Shown(frame.millis(), Pixels.colors(row, shape)));
      }
    }
    return frames;
  }
}
