package io.mipmill.internal.plan;

import io.mipmill.internal.codec.Header;
import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.Filter;
import io.mipmill.internal.filter.Interpolator;
import io.mipmill.internal.filter.Sampler;
import io.mipmill.internal.option.Method;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PictureOptions.Placement;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.Resize;
import io.mipmill.internal.resample.WorkingSpace;
import io.mipmill.internal.warp.Homography;
import io.mipmill.internal.warp.Sampling;
import io.mipmill.internal.warp.Warp;
import java.awt.geom.Rectangle2D;
import java.util.Optional;

/**
 * Plans a rotation or rectification by a filter or an interpolator.
 *
 * <p>An interpolator samples the source straight into the target, unless it would skip pixels.
 * Then, and always for a filter, the source is reduced as it streams by, warped at a resolution
 * where no pixel is skipped, and filtered to the target.
 */
record WarpSteps(Target target, Warp warp, Header header, WorkingSpace space) {
  /** Samples further apart than this, in source pixels, would alias. */
  private static final double WIDEST_SPACING = 1.5;

  /** The detail kept beyond the target's, so that the last filter alone decides how it looks. */
  private static final double HEADROOM = 2;

  /** A perspective that crowds pixels less than this is not worth a finer grid. */
  private static final double MILD_CROWDING = 1.25;

  private static final Sampler REDUCING = new Sampler.Stretched(Filter.LANCZOS3, 1);
  private static final Sampler COPYING = new Sampler.Points(Interpolator.NEAREST, 1);

  Step step(Limits limits) {
    PictureOptions options = target.options();
    Placement placement = options.placement();
    double width = target.x().extent(placement.trueScale());
    double height = target.y().extent(placement.trueScale());
    Warp.Spacing spacing = warp.spacing(width, height);
    double widest = Math.max(spacing.across(), spacing.down()) / options.filtering().supersample();
    boolean interpolates = options.method() instanceof Method.Interpolated;
    if (interpolates && widest <= WIDEST_SPACING) {
      Homography toCanvas =
          Homography.moving(
                  target.x().crop() - placement.shiftX(), target.y().crop() - placement.shiftY())
              .then(Homography.scaling(warp.width() / width, warp.height() / height));
      return step(1, target.x().visible(), target.y().visible(), toCanvas, Optional.empty());
    }
    double reduction = Math.max(1, spacing.least() / HEADROOM);
    long columns = gridSide(warp.width(), width * spacing.across(), reduction);
    long rows = gridSide(warp.height(), height * spacing.down(), reduction);
    limits.checkPixels("the warped picture for " + target.name(), columns, rows);
    Sampler last = interpolates ? REDUCING : Resizes.sampler(options);
    Resize after =
        Resizes.of(target, (double) columns, (double) rows, last, space.layout().channels());
    Homography toCanvas =
        Homography.scaling(warp.width() / (double) columns, warp.height() / (double) rows);
    return step(reduction, (int) columns, (int) rows, toCanvas, Optional.of(after));
  }

  private Step step(
      double reduction, int width, int height, Homography toCanvas, Optional<Resize> after) {
    Shape stored = header.shape();
    boolean turned = header.orientation().transposes();
    int shownWidth = header.shownWidth();
    int shownHeight = header.shownHeight();
    double reducedWidth = Math.min(stored.width(), Math.ceil(shownWidth / reduction));
    double reducedHeight = Math.min(stored.height(), Math.ceil(shownHeight / reduction));
    Homography toReduced =
        Homography.toStored(
                header.orientation(),
                turned ? shownHeight : shownWidth,
                turned ? shownWidth : shownHeight)
            .then(Homography.scaling(reducedWidth / shownWidth, reducedHeight / shownHeight));
    Rectangle2D used = warp.bounds(toReduced);
    Axis columns = window(stored.width(), reducedWidth, used.getMinX(), used.getMaxX());
    Axis rows = window(stored.height(), reducedHeight, used.getMinY(), used.getMaxY());
    PictureOptions options = target.options();
    boolean verticalFirst = Resize.prefersVerticalFirst(columns, rows, space.layout().channels());
    Resize before =
        new Resize(columns, rows, verticalFirst, false, options.placement().background());

    int supersample = options.filtering().supersample();
    Homography samples = Homography.scaling(1.0 / supersample, 1.0 / supersample).then(toCanvas);
    Sampling sampling =
        new Sampling(
            columns.count(),
            rows.count(),
            width,
            height,
            options.method() instanceof Method.Interpolated points
                ? points.interpolator()
                : Interpolator.BICUBIC,
            supersample,
            samples
                .then(warp.toSource())
                .then(toReduced)
                .then(Homography.moving(-columns.offset(), -rows.offset())),
            warp.outline(samples),
            target.bare(stored.layout()));
    return new Step.Warped(target, space, before, sampling, after);
  }

  /** Takes the length that a side would have if all of it were as crowded as its worst part. */
  private static long gridSide(int canvas, double crowded, double reduction) {
    return Math.max(
        1, Math.round((crowded > canvas * MILD_CROWDING ? crowded : canvas) / reduction));
  }

  /** The margin reaches past the picture, which leaves the edge rule to the weight table. */
  private Axis window(int side, double reduced, double from, double to) {
    int first = (int) Math.max(0, Math.min(reduced, Math.floor(from))) - Sampling.MARGIN;
    int end = (int) Math.max(0, Math.min(reduced, Math.ceil(to))) + Sampling.MARGIN;
    Edge edge = target.options().filtering().edge();
    Sampler sampler = reduced == side ? COPYING : REDUCING;
    return new Axis(
        side,
        reduced,
        first,
        end - first,
        sampler,
        edge == Edge.NORMALIZE ? Edge.REPLICATE : edge,
        false);
  }
}
