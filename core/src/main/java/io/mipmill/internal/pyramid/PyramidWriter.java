package io.mipmill.internal.pyramid;

import io.mipmill.internal.pixel.Picture;

/** Takes the tiles of one pyramid, in any order. */
public interface PyramidWriter extends AutoCloseable {

  /** Level 0 is the picture's own size. The tile is valid until the next one of its level. */
  void accept(int level, int column, int row, Picture tile);

  /**
   * Returns the descriptor of a tile set, or the pyramid's one file, valid until {@link #close}.
   */
  FileBody finish();

  @Override
  default void close() {}
}
