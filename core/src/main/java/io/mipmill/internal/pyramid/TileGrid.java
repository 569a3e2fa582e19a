package io.mipmill.internal.pyramid;

/**
 * One upright level of a pyramid, and how it is cut.
 *
 * @param overlap the pixels that a tile has of each neighbour
 */
public record TileGrid(int width, int height, int tile, int overlap) {

  /** Returns a level that is one tile. */
  public static TileGrid whole(int width, int height) {
    return new TileGrid(width, height, Math.max(width, height), 0);
  }

  public int columns() {
    return count(width);
  }

  public int rows() {
    return count(height);
  }

  /** Returns the tiles along a side of this length. */
  int count(int side) {
    return (side - 1) / tile + 1;
  }

  int start(int index) {
    return Math.max(0, index * tile - overlap);
  }

  int end(int index, int side) {
    return Math.min(side, (index + 1) * tile + overlap);
  }

  /** Returns the most that a tile has of a side of this length. */
  int longest(int side) {
    return Math.min(side, tile + 2 * overlap);
  }

  /** Returns the most pixels of a tile. */
  public long tilePixels() {
    return (long) longest(width) * longest(height);
  }
}
