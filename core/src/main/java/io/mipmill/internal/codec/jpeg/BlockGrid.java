package io.mipmill.internal.codec.jpeg;

import io.mipmill.internal.kernel.BlockKernels;
import io.mipmill.internal.pixel.BandLayout;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How the blocks of a picture are grouped. A unit is JPEG's minimum coded unit, a band is a row of
 * units, and a tile holds the same block of 32 units side by side.
 *
 * @param across the first component's blocks in a unit, as is {@code down}
 * @param components for each block of a unit, its component
 */
record BlockGrid(int units, int bands, int across, int down, List<Integer> components) {
  static final int TILE = BlockKernels.TILE;

  /** The coefficients of a tile. */
  static final int TILE_LENGTH = 64 * TILE;

  private static final int[] NATURAL = zigzag();

  static BlockGrid of(JpegFrame frame) {
    List<JpegFrame.Component> all = frame.components();
    if (all.size() == 1) {
      // The scan of one component has a block in each unit, whatever its sampling factors say.
      return new BlockGrid((frame.width() + 7) / 8, (frame.height() + 7) / 8, 1, 1, List.of(0));
    }
    return new BlockGrid(
        (frame.width() - 1) / (8 * frame.mostAcross()) + 1,
        (frame.height() - 1) / (8 * frame.mostDown()) + 1,
        all.get(0).across(),
        all.get(0).down(),
        IntStream.range(0, all.size())
            .flatMap(c -> IntStream.range(0, all.get(c).across() * all.get(c).down()).map(b -> c))
            .boxed()
            .toList());
  }

  int tiles() {
    return (units + TILE - 1) / TILE;
  }

  int blocks() {
    return components.size();
  }

  int lumaBlocks() {
    return across * down;
  }

  boolean hasColor() {
    return blocks() > 1;
  }

  BandLayout layout() {
    return new BandLayout(tiles(), TILE, across, hasColor() ? 3 : 1);
  }

  /** Returns the coefficient, counted row by row, at a place in zigzag order. */
  static int natural(int place) {
    return NATURAL[place];
  }

  private static int[] zigzag() {
    int[] natural = new int[64];
    int place = 0;
    for (int diagonal = 0; diagonal < 15; diagonal++) {
      for (int i = Math.max(0, diagonal - 7); i <= Math.min(7, diagonal); i++) {
        int v = diagonal % 2 == 1 ? i : diagonal - i;
        natural[place++] = 8 * v + diagonal - v;
      }
    }
    return natural;
  }
}
