package io.mipmill.internal.codec.jpeg;

import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE;
import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE_LENGTH;

import io.mipmill.internal.kernel.BlockKernels;
import io.mipmill.internal.kernel.TileSamples;
import io.mipmill.internal.pixel.Scratch;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Brings one subsampled component to full size as libjpeg does, by interpolation across the edges
 * of its blocks.
 */
final class ChromaDoubler {
  private static final int ROW = 8 * TILE;

  /** A row with a cell of its neighbours at either end. */
  private static final int WIDE_ROW = 10 * TILE;

  private final BlockKernels kernels;
  private final BlockGrid grid;
  private final BlockTransform transform;
  private final int block;
  private final IntFunction<CoefficientBand> bands;

  /** The samples of three bands, each at its number modulo 3. */
  private final float[][] samples = new float[3][];

  private final int[] held = {-1, -1, -1};
  private final float[] framed = new float[10 * WIDE_ROW];
  private final float[] wholeLevels = new float[TILE];
  private final float[] tall = new float[16 * WIDE_ROW];

  ChromaDoubler(
      BlockKernels kernels,
      BlockGrid grid,
      BlockTransform transform,
      int block,
      IntFunction<CoefficientBand> bands,
      Scratch scratch) {
    this.kernels = kernels;
    this.grid = grid;
    this.transform = transform;
    this.block = block;
    this.bands = bands;
    Arrays.fill(wholeLevels, TileSamples.TO_WHOLE_LEVELS);
    Arrays.setAll(samples, unused -> scratch.floats(grid.tiles() * TILE_LENGTH));
  }

  /** Returns where a row of the unit starts in what {@link #apply} writes. */
  static int rowStart(BlockGrid grid, int y) {
    int row = grid.down() == 2 ? y % 2 * 8 + y / 2 : y;
    return grid.across() == 2 ? row * 2 * WIDE_ROW : row * WIDE_ROW + TILE;
  }

  /** Writes the full-size samples of one tile. The bands above and below must be at hand. */
  void apply(int band, int tile, float[] out) {
    for (int y = 0; y < 8; y++) {
      frame(band, tile, y, y + 1);
    }
    float[] rows = framed;
    int start = WIDE_ROW;
    if (grid.down() == 2) {
      frame(Math.max(0, band - 1), tile, band == 0 ? 0 : 7, 0);
      boolean last = band == grid.bands() - 1;
      frame(last ? band : band + 1, tile, last ? 7 : 0, 9);
      rows = grid.across() == 2 ? tall : out;
      start = 0;
      kernels.interpolate(framed, WIDE_ROW, -WIDE_ROW, 80, rows, 0, TILE);
      kernels.interpolate(framed, WIDE_ROW, WIDE_ROW, 80, rows, 8 * WIDE_ROW, TILE);
    }
    if (grid.across() == 2) {
      int cells = 80 * grid.down() - 2;
      kernels.interpolate(rows, start + TILE, -TILE, cells, out, 0, 2 * TILE);
      kernels.interpolate(rows, start + TILE, TILE, cells, out, TILE, 2 * TILE);
    }
  }

  /** Copies a row. The pixel to the left of a block is the last one in the lane before. */
  private void frame(int band, int tile, int y, int framedRow) {
    float[] from = samples(band);
    int in = tile * TILE_LENGTH + y * ROW;
    int out = framedRow * WIDE_ROW;
    System.arraycopy(from, in, framed, out + TILE, ROW);
    System.arraycopy(from, in + ROW - TILE, framed, out + 1, TILE - 1);
    framed[out] = from[tile == 0 ? in : in - TILE_LENGTH + ROW - 1];
    int right = out + TILE + ROW;
    System.arraycopy(from, in + 1, framed, right, TILE - 1);
    if (tile < grid.tiles() - 1) {
      framed[right + TILE - 1] = from[in + TILE_LENGTH];
    } else {
      int lane = (grid.units() - 1) % TILE;
      framed[right + lane] = from[in + ROW - TILE + lane];
    }
  }

  private float[] samples(int band) {
    float[] into = samples[band % 3];
    if (held[band % 3] != band) {
      held[band % 3] = band;
      CoefficientBand coefficients = bands.apply(band);
      for (int tile = 0; tile < grid.tiles(); tile++) {
        transform.apply(coefficients, coefficients.index(tile, block), into, tile * TILE_LENGTH);
      }
      kernels.round(into, grid.tiles() * 64, wholeLevels);
    }
    return into;
  }
}
