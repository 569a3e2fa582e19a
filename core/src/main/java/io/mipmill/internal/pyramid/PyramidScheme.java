package io.mipmill.internal.pyramid;

import java.util.ArrayList;
import java.util.List;

/** The kinds of pyramid, which differ in how they halve a side and in where they stop. */
public enum PyramidScheme {
  DEEP_ZOOM,
  IIIF,
  TIFF,
  TEXTURE;

  /** Whether each tile is a file of its own. */
  public boolean isTileSet() {
    return this == DEEP_ZOOM || this == IIIF;
  }

  /** Returns the levels of a picture, from its own size down. */
  public List<TileGrid> levels(int width, int height, int tile, int overlap) {
    int smallest = this == IIIF || this == TIFF ? tile : 1;
    List<TileGrid> levels = new ArrayList<>();
    for (int w = width, h = height; ; w = half(w), h = half(h)) {
      levels.add(
          this == TEXTURE
              ? TileGrid.whole(w, h)
              : new TileGrid(w, h, tile, this == DEEP_ZOOM ? overlap : 0));
      if (Math.max(w, h) <= smallest) {
        return List.copyOf(levels);
      }
    }
  }

  private int half(int side) {
    return isTileSet() ? (side + 1) / 2 : Math.max(1, side / 2);
  }
}
