package io.mipmill.internal.plan;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PyramidOptions;
import io.mipmill.internal.pyramid.PyramidScheme;
import io.mipmill.internal.pyramid.TileGrid;
import io.mipmill.internal.resample.Resize;
import io.mipmill.internal.resample.WorkingSpace;
import java.util.ArrayList;
import java.util.List;

/** Plans the levels of a pyramid, each made from the unrounded rows of a larger one. */
final class PyramidSteps {
  /** Below this the edges, which each level filters again, are much of the picture. */
  private static final int SMALLEST_PARENT = 256;

  private PyramidSteps() {}

  /** Takes the target of the pyramid at the picture's own size. */
  static PyramidPlan of(Target full, PyramidOptions pyramid, Header header, WorkingSpace plain) {
    PyramidScheme scheme = pyramid.scheme();
    WorkingSpace space = scheme == PyramidScheme.TEXTURE ? ofTexture(plain) : plain;
    Format tiles = tileFormat(full, scheme, header);
    List<TileGrid> grids =
        scheme.levels(full.x().visible(), full.y().visible(), pyramid.tile(), pyramid.overlap());
    List<Step.Separable> levels = new ArrayList<>();
    Step.Separable parent = null;
    for (TileGrid grid : grids) {
      Target target =
          new Target(
              full.size(),
              full.name(),
              tiles,
              full.orientation(),
              null,
              Frame.of(grid.width(), grid.width()),
              Frame.of(grid.height(), grid.height()));
      Resize resize =
          Resizes.of(
              target,
              parent == null ? header.shape().width() : parent.resize().columns().count(),
              parent == null ? header.shape().height() : parent.resize().rows().count(),
              space.layout().channels());
      Step.Separable level = new Step.Separable(target, space, resize, parent);
      boolean large = Math.max(grid.width(), grid.height()) >= SMALLEST_PARENT;
      if (!levels.isEmpty() && large && !pyramid.straight()) {
        parent = level;
      }
      levels.add(level);
    }
    Format format =
        scheme.isTileSet() ? tiles : scheme == PyramidScheme.TIFF ? Format.TIFF : full.format();
    return new PyramidPlan(pyramid, format, grids, List.copyOf(levels));
  }

  /** A texture has no place for a profile, and the values of a data map are no colours at all. */
  private static WorkingSpace ofTexture(WorkingSpace plain) {
    SourceColor color = plain.linear() ? plain.source() : SourceColor.SRGB;
    return new WorkingSpace(plain.layout(), color, plain.linear(), false, false);
  }

  /** Returns a format whose traits the tiles have. In a pyramidal TIFF, TIFF stands for Deflate. */
  private static Format tileFormat(Target full, PyramidScheme scheme, Header header) {
    PictureOptions.Output output = full.options().output();
    boolean exact = output.lossless() || output.depth() > 8;
    boolean jpeg = output.format() == Format.JPEG || (header.format() == Format.JPEG && !exact);
    return switch (scheme) {
      case DEEP_ZOOM -> full.format();
      case IIIF -> output.format() == null ? Format.JPEG : full.format();
      case TIFF -> jpeg ? Format.JPEG : Format.TIFF;
      case TEXTURE -> Format.PNG;
    };
  }
}
