package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.internal.ifd.Directory;
import java.util.Arrays;

/** Finds the shape of a page's pixels from its two densities, which are often nonsense. */
final class PixelAspect {
  private static final int NO_UNIT = 1;
  private static final int CENTIMETRE = 3;

  /** A fine fax, at 204 by 196 dpi, lies below the first; no device passes the second. */
  private static final double LEAST_RATIO = 1.1;

  private static final double MOST_RATIO = 4.1;

  private static final double LEAST_DPI = 30;
  private static final double MOST_DPI = 20_000;

  private PixelAspect() {}

  /** Returns the width of a pixel over its height: 1 unless the case is clear. */
  static double of(Directory page, ChunkGrid grid) {
    double across = density(page, TIFF.TAG_X_RESOLUTION);
    double down = density(page, TIFF.TAG_Y_RESOLUTION);
    double lower = Math.min(across, down);
    double higher = Math.max(across, down);
    double unit = density(page, TIFF.TAG_RESOLUTION_UNIT);
    double toDpi = unit == CENTIMETRE ? 2.54 : 1;
    boolean plausible =
        unit == NO_UNIT ? lower > 0 : lower * toDpi >= LEAST_DPI && higher * toDpi <= MOST_DPI;
    // Some writers put the picture's size where its densities belong.
    boolean isSize = across == grid.width() && down == grid.height();
    boolean clear = higher / lower >= LEAST_RATIO && higher / lower <= MOST_RATIO;
    return plausible && clear && !isSize ? down / across : 1;
  }

  private static double density(Directory page, int tag) {
    return Arrays.stream(page.reals(tag, 1)).findFirst().orElse(0);
  }
}
