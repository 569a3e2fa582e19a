package io.mipmill.internal.plan;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.facts.Miniature;
import io.mipmill.internal.option.Geometry;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.option.Sizes;
import io.mipmill.internal.resample.Resize;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * How the copy that facts are read from is made. It is added to a finished plan, so asking for
 * facts changes no output.
 *
 * @param sourceWidth of the upright source, as is {@code sourceHeight}
 * @param needsOwnDecode whether the plan's decode, meant for tiny outputs, may lack its detail
 */
public record MiniatureStep(Step step, int sourceWidth, int sourceHeight, boolean needsOwnDecode) {
  private static final PictureOptions PLAIN =
      Sizes.parse(List.of("1:format=png"), List.of()).get(0).options();

  /** A JPEG is decoded at an eighth at the least, which then still has half as much again. */
  private static final double AMPLE_REDUCTION = 12;

  public static MiniatureStep beside(Plan plan) {
    Header header = plan.header();
    boolean turned = header.orientation().transposes();
    int width = turned ? header.shownHeight() : header.shownWidth();
    int height = turned ? header.shownWidth() : header.shownHeight();
    Geometry box =
        new Geometry.Box(
            Miniature.side(width, height), Miniature.side(height, width), Geometry.Mode.STRETCH);
    List<Size> size = List.of(new Size("miniature", box, PLAIN, null, ""));
    Limits none = new Limits(Long.MAX_VALUE, Long.MAX_VALUE);
    Step exact = Plan.of(header, size, none).steps().get(0);
    Target target = exact.target();
    Optional<Step.Separable> parent = parent(plan, exact);
    if (parent.isPresent()) {
      Resize from = parent.get().resize();
      Resize resize = resize(exact, from.columns().count(), from.rows().count());
      Step step = new Step.Separable(target, exact.space(), resize, parent.get());
      return new MiniatureStep(step, width, height, false);
    }
    Decoding decoding = plan.decoding();
    boolean mayBeCoarse =
        decoding.eighths() < Decoder.FULL_SCALE
            || (header.format() == Format.JPEG && !decoding.equals(Decoding.EXACT));
    if (mayBeCoarse
        && plan.steps().stream().noneMatch(step -> covers(step.target(), target))
        && (width < AMPLE_REDUCTION * target.x().scaled()
            || height < AMPLE_REDUCTION * target.y().scaled())) {
      return new MiniatureStep(exact, width, height, true);
    }
    double scale = decoding.scale();
    Resize resize = resize(exact, header.shape().width() * scale, header.shape().height() * scale);
    return new MiniatureStep(
        new Step.Separable(target, exact.space(), resize, null), width, height, false);
  }

  private static Optional<Step.Separable> parent(Plan plan, Step miniature) {
    return plan.steps().stream()
        .filter(Step.Separable.class::isInstance)
        .map(Step.Separable.class::cast)
        .filter(step -> step.space().equals(miniature.space()))
        .filter(step -> step.target().options().allowsShortcuts() && !step.target().crops())
        .filter(step -> step.resize().columns().ratio() > 1)
        .filter(step -> covers(step.target(), miniature.target()))
        .min(Comparator.comparingLong(step -> step.target().x().scaled()));
  }

  private static boolean covers(Target larger, Target smaller) {
    return larger.x().scaled() >= smaller.x().scaled()
        && larger.y().scaled() >= smaller.y().scaled();
  }

  private static Resize resize(Step miniature, double columns, double rows) {
    return Resizes.of(miniature.target(), columns, rows, miniature.space().layout().channels());
  }
}
