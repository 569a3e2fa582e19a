package io.mipmill.internal.plan;

import io.mipmill.core.result.Format;
import io.mipmill.internal.option.PyramidOptions;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.pyramid.PyramidScheme;
import io.mipmill.internal.pyramid.TileCutter;
import io.mipmill.internal.pyramid.TileGrid;
import io.mipmill.internal.resample.Resize;
import io.mipmill.internal.resample.WorkingSpace;
import io.mipmill.internal.texture.TextureWriter;
import java.util.List;

/**
 * The levels of a pyramid, which stream to its writer and are never whole pictures.
 *
 * @param format that of the tiles of a set, or of the single file
 * @param grids how each level is cut, from the picture's own size down
 * @param levels how each is made
 */
public record PyramidPlan(
    PyramidOptions options, Format format, List<TileGrid> grids, List<Step.Separable> levels) {
  private static final int PREVIEW_SIDE = 512;

  /** Copies of a tile while it is padded and encoded; lossless WebP takes the most. */
  private static final int TILE_COPIES = 12;

  /** What a writer or a receiver keeps of each tile until the end. */
  private static final int BYTES_PER_TILE = 100;

  /** Returns the largest level's. */
  public Target target() {
    return levels.get(0).target();
  }

  public WorkingSpace space() {
    return levels.get(0).space();
  }

  /** Returns the level that stands for the pyramid in a report. */
  public int previewLevel() {
    int level = grids.size() - 1;
    while (level > 0
        && Math.max(grids.get(level - 1).width(), grids.get(level - 1).height()) <= PREVIEW_SIDE) {
      level--;
    }
    return level;
  }

  /** Returns an upper estimate of the bytes that are held. */
  double memory() {
    Layout layout = space().layout();
    double bytes = 0;
    for (int i = 0; i < levels.size(); i++) {
      TileGrid grid = grids.get(i);
      Shape stored = levels.get(i).target().storedShape(layout);
      Resize resize = levels.get(i).resize();
      bytes += keepsScale(resize) ? 0 : resize.memory(layout.channels());
      bytes += TileCutter.memory(grid, stored) + (i == previewLevel() ? 3.0 * stored.bytes() : 0);
      bytes += (double) BYTES_PER_TILE * grid.columns() * grid.rows();
    }
    double tile = Math.pow(options.tile() + 2.0 * options.overlap(), 2);
    return options.scheme() == PyramidScheme.TEXTURE
        ? bytes + TextureWriter.memory(grids)
        : bytes + TILE_COPIES * tile * target().writtenShape(layout).pixelBytes();
  }

  /** Whether a level is the source's own pixels, which no filter touches. */
  public static boolean keepsScale(Resize resize) {
    return resize.columns().ratio() == 1 && resize.rows().ratio() == 1;
  }
}
