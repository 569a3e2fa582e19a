package io.mipmill.internal.plan;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The sizes of one source, divided between its first picture and its animation.
 *
 * @param frames the plan that every frame goes through, if any size keeps them all
 */
public record SourcePlans(Plan still, Optional<Plan> frames) {
  public static SourcePlans of(Decoder decoder, List<Size> sizes, Limits limits) {
    List<Size> moving = sizes.stream().filter(size -> size.options().output().animate()).toList();
    if (moving.isEmpty()
        || decoder.header().frames() < 2
        || !(decoder instanceof Animated source)) {
      return new SourcePlans(Plan.of(decoder, sizes, limits), Optional.empty());
    }
    List<Size> still = sizes.stream().filter(size -> !moving.contains(size)).toList();
    try (Animation animation = source.animation()) {
      return new SourcePlans(
          Plan.of(decoder.header(), still, limits),
          Optional.of(frames(animation.header(), moving, limits)));
    }
  }

  /** Returns the steps of both plans. */
  public Stream<Step> steps() {
    return Stream.concat(Stream.of(still), frames.stream()).flatMap(plan -> plan.steps().stream());
  }

  private static Plan frames(Header canvas, List<Size> sizes, Limits limits) {
    Shape shape = canvas.shape();
    checkFrames("the source", canvas.frames(), shape.width(), shape.height(), limits);
    // Planned as a WebP, the frames stay one under format=auto.
    Header asWebp =
        new Header(
            Format.WEBP,
            shape,
            canvas.orientation(),
            canvas.color(),
            SampleType.Plain.DIRECT,
            canvas.frames());
    Plan plan = Plan.of(asWebp, sizes, limits);
    for (Step step : plan.steps()) {
      Target target = step.target();
      String what = "output " + target.name();
      checkFrames(what, canvas.frames(), target.x().written(), target.y().written(), limits);
    }
    return plan;
  }

  private static void checkFrames(String what, int frames, long width, long height, Limits limits) {
    if (width * height > limits.pixels() / Math.max(1, frames)) {
      throw new ImageException(
          Reason.TOO_LARGE,
          String.format(
              Locale.ROOT,
              "%s has %,d frames of %dx%d, more than the %,d pixels of --max-pixels",
              what,
              frames,
              width,
              height,
              limits.pixels()));
    }
  }
}
