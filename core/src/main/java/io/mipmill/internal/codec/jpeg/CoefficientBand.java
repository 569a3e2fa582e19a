package io.mipmill.internal.codec.jpeg;

import io.mipmill.internal.pixel.Scratch;
import java.util.Arrays;

/** The quantised coefficients of one row of units, as tiles with their cells in zigzag order. */
final class CoefficientBand {
  /** Copying these is quicker than filling. */
  private static final short[] ZEROS = new short[BlockGrid.TILE_LENGTH];

  final short[] values;

  /** For each tile of each block, how many of its cells may be other than zero. */
  final int[] extents;

  private final int blocks;

  CoefficientBand(BlockGrid grid, Scratch scratch) {
    blocks = grid.blocks();
    extents = new int[grid.tiles() * blocks];
    values = scratch.shorts(extents.length * BlockGrid.TILE_LENGTH);
    Arrays.fill(extents, 64);
  }

  /** Returns the index in {@link #extents}; the values start at that many tile lengths. */
  int index(int tile, int block) {
    return tile * blocks + block;
  }

  /** Sets every block of this tile's units to zero. */
  void clear(int tile) {
    for (int i = index(tile, 0); i < index(tile + 1, 0); i++) {
      int start = i * BlockGrid.TILE_LENGTH;
      System.arraycopy(ZEROS, 0, values, start, extents[i] * BlockGrid.TILE);
      extents[i] = 1;
    }
  }
}
