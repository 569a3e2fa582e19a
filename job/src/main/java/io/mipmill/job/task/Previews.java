package io.mipmill.job.task;

import io.mipmill.core.OutputFormat;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Rendition;
import io.mipmill.job.summary.RunSummary.Preview;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Takes small pictures for the report from outputs, so that no source is decoded twice. */
final class Previews {
  private static final int PER_RUN = 24;
  private static final int SIDE = 160;
  private static final int LARGEST_AS_IT_IS = 24 << 10;
  private static final int LARGEST_TO_SHRINK = 8 << 20;

  static final Resampler SHRINKER = Resampler.of(SIDE + ":format=jpeg:quality=75");

  private Previews() {}

  /** Returns how many pictures one of so many tasks contributes. */
  static int quota(int task, int tasks) {
    return PER_RUN / tasks + (task < PER_RUN % tasks ? 1 : 0);
  }

  static Optional<Preview> of(String source, List<Rendition> renditions) {
    return renditions.stream()
        .min(Comparator.comparingInt(Previews::unfitness))
        .flatMap(Previews::small)
        .map(r -> new Preview(source, r.width(), r.height(), r.format(), r.content()));
  }

  /** Prefers the smallest that is large enough, and then the largest. */
  private static int unfitness(Rendition rendition) {
    int side = Math.max(rendition.width(), rendition.height());
    return side >= SIDE ? side : Integer.MAX_VALUE - side;
  }

  private static Optional<Rendition> small(Rendition rendition) {
    int length = rendition.content().length;
    boolean shown =
        OutputFormat.all().stream()
            .anyMatch(f -> f.format() == rendition.format() && f.shownByBrowsers());
    if (length <= LARGEST_AS_IT_IS && shown) {
      return Optional.of(rendition);
    }
    return length <= LARGEST_TO_SHRINK
            && SHRINKER.resize(rendition.content()) instanceof Outcome.Resized shrunk
        ? Optional.of(shrunk.renditions().get(0))
        : Optional.empty();
  }
}
