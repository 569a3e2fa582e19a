package io.mipmill.internal.plan;

import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Reduction;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.util.List;
import java.util.Optional;

/**
 * The shortcuts that a decoder may take.
 *
 * @param eighths the scale of the decoded rows
 * @param reduction what the outputs leave room for, unless one of them allows no shortcut
 */
public record Decoding(int eighths, Optional<Reduction> reduction) {
  static final Decoding EXACT = new Decoding(Decoder.FULL_SCALE, Optional.empty());

  /** Chooses for all the configured sizes, whichever are due. */
  static Decoding choose(Decoder decoder, List<Target> targets) {
    return reduction(decoder.header().shape(), targets)
        .map(room -> new Decoding(decoder.eighthsFor(1 / room.ratio()), Optional.of(room)))
        .orElse(EXACT);
  }

  private static Optional<Reduction> reduction(Shape source, List<Target> targets) {
    double ratio = Double.POSITIVE_INFINITY;
    double visibleShare = 1;
    for (Target target : targets) {
      if (!target.options().allowsShortcuts()) {
        return Optional.empty();
      }
      boolean turned = target.orientation().transposes();
      double width = (double) target.x().scaled();
      double height = (double) target.y().scaled();
      ratio = Math.min(ratio, (turned ? source.height() : source.width()) / width);
      ratio = Math.min(ratio, (turned ? source.width() : source.height()) / height);
      visibleShare =
          Math.min(visibleShare, target.x().visible() / width * target.y().visible() / height);
    }
    return targets.isEmpty() ? Optional.empty() : Optional.of(new Reduction(ratio, visibleShare));
  }

  /** Starts the one decode. */
  public RowReader start(Decoder decoder) {
    return eighths == Decoder.FULL_SCALE && reduction.isPresent()
        ? decoder.rows(reduction.get())
        : decoder.rows(eighths);
  }

  double scale() {
    return eighths / (double) Decoder.FULL_SCALE;
  }
}
