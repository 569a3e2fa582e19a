package io.mipmill.internal.plan;

import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Sampler;
import io.mipmill.internal.option.Method;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PictureOptions.Filtering;
import io.mipmill.internal.option.PictureOptions.Placement;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.resample.Resize;

/**
 * States a target, which is upright, as a resize of stored rows. Resampling them as they lie lets
 * them stream, and leaves only the small result to be turned.
 */
final class Resizes {
  private Resizes() {}

  /** Takes the extent of the stored rows in their own samples. */
  static Resize of(Target target, double width, double height, int channels) {
    return of(target, width, height, sampler(target.options()), channels);
  }

  static Resize of(Target target, double width, double height, Sampler sampler, int channels) {
    PictureOptions options = target.options();
    Filtering filtering = options.filtering();
    Placement placement = options.placement();
    Orientation orientation = target.orientation();
    boolean turned = orientation.transposes();

    Axis x =
        axis(
            turned ? height : width,
            target.x(),
            placement.shiftX(),
            orientation.mirrorsX(),
            sampler,
            options);
    Axis y =
        axis(
            turned ? width : height,
            target.y(),
            placement.shiftY(),
            orientation.mirrorsY(),
            sampler,
            options);
    Axis columns = turned ? y : x;
    Axis rows = turned ? x : y;
    boolean verticalFirst =
        switch (filtering.passOrder()) {
          case AUTO -> Resize.prefersVerticalFirst(columns, rows, channels);
          case HORIZONTAL -> turned;
          case VERTICAL -> !turned;
        };
    return new Resize(
        columns, rows, verticalFirst, filtering.clampEachPass(), placement.background());
  }

  static Sampler sampler(PictureOptions options) {
    if (options.method() instanceof Method.Interpolated points) {
      return new Sampler.Points(points.interpolator(), options.filtering().supersample());
    }
    return new Sampler.Stretched(
        ((Method.Filtered) options.method()).filter(), options.filtering().blur());
  }

  private static Axis axis(
      double source,
      Frame frame,
      double shift,
      boolean mirrored,
      Sampler sampler,
      PictureOptions options) {
    double extent = frame.extent(options.placement().trueScale());
    return new Axis(
        source,
        extent,
        frame.crop() - shift,
        frame.visible(),
        sampler,
        options.filtering().edge(),
        mirrored);
  }
}
