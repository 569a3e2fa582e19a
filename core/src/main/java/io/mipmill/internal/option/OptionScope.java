package io.mipmill.internal.option;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.FormatTraits.Trait;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.option.Geometry.Mode;
import io.mipmill.internal.pyramid.PyramidScheme;
import java.util.List;

/** The sizes that an option has an effect on. */
enum OptionScope {
  ANY(""),
  LOSSY(""),
  LOSSLESS_MODE(""),
  EFFORT(""),
  PROGRESSIVE(""),
  CHROMA(""),
  DEEP(""),
  SHRINKING(""),
  CROPPED_OR_PADDED(""),
  BUDGET("JPEG, and for WebP and AVIF unless they are lossless"),
  SINGLE_PICTURES("sizes that make one picture, such as 256 or 50%"),
  ATLAS("the size mip-atlas"),
  FRAMES("the formats auto and webp, in sizes that are not pyramids"),
  TILED("the sizes dzi, iiif and pyramid, unless that is a texture"),
  DEEP_ZOOM("the size dzi"),
  IIIF("the size iiif"),
  TEXTURE("pyramid:format=ktx2 and pyramid:format=dds"),
  FILTERS("filters, such as lanczos3"),
  CUBIC("method cubic"),
  WEIGHTED("filters and interpolators"),
  LINEAR_LIGHT("filters and interpolators; quick scalers work on encoded values"),
  POINTS("interpolators, and filters that rotate or rectify"),
  SMOOTH("smooth-bresenham, zoom, halve and directional"),
  DOUBLING("directional, zoom and smooth-bresenham");

  private final String description;

  OptionScope(String description) {
    this.description = description;
  }

  /** Whether giving the option where it has no effect is a usage error. */
  boolean isStrict() {
    return !description.isEmpty();
  }

  String description() {
    return description;
  }

  boolean covers(Geometry geometry, GivenOptions settings) {
    PictureOptions options = PictureOptions.of(settings);
    Method method = options.method();
    PictureOptions.Output output = options.output();
    PyramidScheme scheme = PyramidOptions.scheme(geometry, settings);
    // The tiles of a pyramidal TIFF are lossy or not by the source, as those of format=auto are.
    boolean bySource = scheme == PyramidScheme.TIFF && output.format() == Format.TIFF;
    List<FormatTraits> formats = Encoders.candidates(bySource ? null : output.format());
    boolean crops = options.placement().crop() != null && isSingle(geometry);
    boolean quick = method instanceof Method.Quick;
    return switch (this) {
      case ANY -> true;
      case LOSSY, BUDGET -> formats.stream().anyMatch(format -> format.isLossy(output.lossless()));
      case LOSSLESS_MODE -> anyHas(formats, Trait.LOSSLESS_MODE);
      case EFFORT -> anyHas(formats, Trait.EFFORT);
      case PROGRESSIVE -> anyHas(formats, Trait.PROGRESSIVE);
      case CHROMA ->
          formats.stream()
              .anyMatch(format -> format.has(Trait.CHROMA) && format.isLossy(output.lossless()));
      case FRAMES -> anyHas(formats, Trait.FRAMES) && scheme == null;
      case TILED -> scheme != null && scheme != PyramidScheme.TEXTURE;
      case DEEP_ZOOM -> scheme == PyramidScheme.DEEP_ZOOM;
      case IIIF -> scheme == PyramidScheme.IIIF;
      case TEXTURE -> scheme == PyramidScheme.TEXTURE;
      case DEEP -> formats.stream().anyMatch(format -> format.depths().size() > 1);
      case SHRINKING ->
          hasMode(geometry, Mode.FIT, Mode.PAD) || (hasMode(geometry, Mode.OUTSIDE) && !crops);
      case CROPPED_OR_PADDED -> hasMode(geometry, Mode.COVER, Mode.PAD) || crops;
      case SINGLE_PICTURES -> isSingle(geometry);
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

  /** Names what keeps an option of this scope from applying to a size. */
  String obstacle(SizeText size, GivenOptions settings) {
    return switch (this) {
      case ATLAS, SINGLE_PICTURES, TILED, DEEP_ZOOM, IIIF, TEXTURE -> size.name();
      case FRAMES ->
          size.geometry() instanceof Geometry.Pyramidal
              ? size.name()
              : settings.text(Option.FORMAT);
      case BUDGET ->
          (PictureOptions.of(settings).output().lossless() ? "lossless " : "")
              + settings.text(Option.FORMAT);
      default -> settings.text(Option.METHOD);
    };
  }

  private static boolean anyHas(List<FormatTraits> formats, Trait trait) {
    return formats.stream().anyMatch(format -> format.has(trait));
  }

  private static boolean isSingle(Geometry geometry) {
    return geometry instanceof Geometry.Box
        || geometry instanceof Geometry.Scale
        || geometry instanceof Geometry.Level;
  }

  private static boolean hasMode(Geometry geometry, Mode... modes) {
    return geometry instanceof Geometry.Box box && List.of(modes).contains(box.mode());
  }
}
