package io.mipmill.core;

import io.mipmill.core.result.Format;
import io.mipmill.internal.pyramid.PyramidScheme;
import io.mipmill.internal.pyramid.TileGrid;
import io.mipmill.internal.pyramid.TileSet;
import java.io.Serializable;
import java.util.List;

/**
 * One pyramid of one source. Its components are all that its paths depend on, so a copy made from
 * stored values lists the same files. Paths are relative to the size's folder.
 *
 * @param size the name of the size that asked for it
 * @param source the source's path, with slashes
 * @param width the width of its largest level
 * @param height the height of that level
 * @param format that of the tiles of a set, or of the single file
 * @param layout how a set is cut, such as {@code 254+1} for tile and overlap; empty for a file
 */
public record Pyramid(
    String size,
    SizeInfo.Kind kind,
    String source,
    int width,
    int height,
    Format format,
    String layout)
    implements Serializable {

  static String layoutOf(TileGrid grid) {
    return grid.tile() + "+" + grid.overlap();
  }

  /** Returns the path of the descriptor of a tile set, or of the single file. */
  public String path() {
    return kind.isTileSet() ? set().descriptorPath() : source + "." + format.extensions().get(0);
  }

  /** Returns the folder that holds the tiles, or the empty string for a single file. */
  public String tileFolder() {
    return kind.isTileSet() ? set().folder() : "";
  }

  /** Returns the paths of all tiles; a single file has none. */
  public List<String> tiles() {
    return kind.isTileSet() ? set().tilePaths() : List.of();
  }

  private TileSet set() {
    if (!layout.matches("[1-9]\\d{0,5}\\+\\d{1,5}")) {
      throw new IllegalArgumentException("'" + layout + "' is not the layout of a tile set");
    }
    int plus = layout.indexOf('+');
    int tile = Integer.parseInt(layout.substring(0, plus));
    int overlap = Integer.parseInt(layout.substring(plus + 1));
    PyramidScheme scheme =
        kind == SizeInfo.Kind.IIIF ? PyramidScheme.IIIF : PyramidScheme.DEEP_ZOOM;
    return TileSet.of(
        scheme, source, scheme.levels(width, height, tile, overlap), format.extensions().get(0));
  }
}
