package io.mipmill.internal.option;

import io.mipmill.core.result.Format;
import io.mipmill.internal.option.Geometry.Mode;
import java.util.List;

/** The sizes that an option has an effect on. */
enum Scope {
  ANY(""),
  LOSSY(""),
  WEBP(""),
  DEEP(""),
  SHRINKING(""),
  CROPPED_OR_PADDED(""),
  ATLAS("the size mip-atlas"),
  FILTERS("filters, such as lanczos3"),
  CUBIC("method cubic"),
  WEIGHTED("filters and interpolators"),
  LINEAR_LIGHT("filters and interpolators; quick scalers work on encoded values"),
  POINTS("interpolators, and filters that rotate or rectify"),
  SMOOTH("smooth-bresenham, zoom, halve and directional"),
  DOUBLING("directional, zoom and smooth-bresenham");

  private final String description;

  Scope(String description) {
    this.description = description;
  }

  /** Whether giving the option where it has no effect is a usage error. */
  boolean isStrict() {
    return !description.isEmpty();
  }

  String description() {
    return description;
  }

  boolean covers(Geometry geometry, Settings settings) {
    PictureOptions options = PictureOptions.of(settings);
    Method method = options.method();
    Format format = options.output().format();
    boolean quick = method instanceof Method.Quick;
    return switch (this) {
      case ANY -> true;
      case LOSSY ->
          format == null
              || format == Format.JPEG
              || (format == Format.WEBP && !options.output().lossless());
      case WEBP -> format == null || format == Format.WEBP;
      case DEEP -> format == null || format == Format.PNG || format == Format.TIFF;
      case SHRINKING -> hasMode(geometry, Mode.FIT, Mode.OUTSIDE, Mode.PAD);
      case CROPPED_OR_PADDED -> hasMode(geometry, Mode.COVER, Mode.PAD);
      case ATLAS -> geometry instanceof Geometry.Atlas;
      case FILTERS -> method instanceof Method.Filtered;
      case CUBIC -> settings.text(Option.METHOD).equals("cubic");
      case WEIGHTED -> !quick;
      case LINEAR_LIGHT -> !quick || settings.text(Option.LIGHT).equals("encoded");
      case POINTS ->
          method instanceof Method.Interpolated || (!quick && options.placement().warps());
      case SMOOTH -> quick && method != Method.Quick.BRESENHAM;
      case DOUBLING -> quick && method != Method.Quick.BRESENHAM && method != Method.Quick.HALVE;
    };
  }

  private static boolean hasMode(Geometry geometry, Mode... modes) {
    return geometry instanceof Geometry.Box box && List.of(modes).contains(box.mode());
  }
}
