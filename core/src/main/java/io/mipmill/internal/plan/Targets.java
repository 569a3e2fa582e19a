package io.mipmill.internal.plan;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.option.Geometry;
import io.mipmill.internal.option.Match;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PictureOptions.Crop;
import io.mipmill.internal.option.PictureOptions.Placement;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.warp.Warp;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Works out the outputs that a size asks of a source. */
final class Targets {
  private Targets() {}

  /** For an atlas these are its levels, and for a pyramid its largest. */
  static List<Target> of(Size size, Header header) {
    Placement placement = size.options().placement();
    boolean asStored = size.options().match() != Match.NONE;
    Orientation orientation =
        asStored ? Orientation.UPRIGHT : header.orientation().turned(placement.quarterTurns());
    int across = asStored ? header.shape().width() : header.shownWidth();
    int down = asStored ? header.shape().height() : header.shownHeight();
    int width = orientation.transposes() ? down : across;
    int height = orientation.transposes() ? across : down;
    Warp warp =
        placement.warps()
            ? new Warp(width, height, placement.perspective(), placement.degrees())
            : null;
    Map<String, Framing> framings =
        warp == null ? framings(size, width, height) : framings(size, warp.width(), warp.height());
    Orientation left = warp == null ? orientation : Orientation.UPRIGHT;
    Format format = format(size, header);
    List<Target> targets = new ArrayList<>();
    framings.forEach(
        (name, framing) ->
            targets.add(new Target(size, name, format, left, warp, framing.x(), framing.y())));
    return targets;
  }

  private static Map<String, Framing> framings(Size size, int width, int height) {
    Geometry geometry =
        size.geometry() instanceof Geometry.Atlas
            ? new Geometry.Chain(size.name() + " level ", 0, Geometry.Chain.TO_ONE_PIXEL)
            : size.geometry();
    if (!(geometry instanceof Geometry.Chain chain)) {
      PictureOptions options = size.options();
      Framing framing = framing(geometry, width, height, options);
      Crop crop = options.placement().crop();
      return Map.of(
          size.name(), crop == null ? framing : framing.on(crop.width(), crop.height(), options));
    }
    boolean open = chain.last() == Geometry.Chain.TO_ONE_PIXEL;
    int last = open ? Math.max(chain.first(), Framing.lastLevel(width, height)) : chain.last();
    Map<String, Framing> levels = new LinkedHashMap<>();
    for (int level = chain.first(); level <= last; level++) {
      levels.put(chain.prefix() + level, Framing.ofLevel(level, width, height));
    }
    return levels;
  }

  private static Framing framing(Geometry geometry, int width, int height, PictureOptions options) {
    if (geometry instanceof Geometry.Box box) {
      return Framing.of(box, width, height, options);
    }
    if (geometry instanceof Geometry.Scale scale) {
      return Framing.of(scale, width, height);
    }
    return Framing.ofLevel(
        geometry instanceof Geometry.Level level ? level.level() : 0, width, height);
  }

  private static Format format(Size size, Header header) {
    Format asked = size.options().output().format();
    if (asked != null) {
      return asked;
    }
    Format source = header.format();
    if (Encoders.candidates(null).stream().anyMatch(kept -> kept.format() == source)) {
      return source;
    }
    boolean drawn =
        header.storage() instanceof SampleType.Indexed
            || header.storage() == SampleType.Plain.BILEVEL;
    return drawn || header.shape().layout().hasAlpha() ? Format.PNG : Format.JPEG;
  }
}
