package io.mipmill.internal.pyramid;

import java.util.ArrayList;
import java.util.List;

/** The files of a pyramid whose tiles lie apart. Paths are relative to the size's folder. */
public sealed interface TileSet permits DeepZoom, Iiif {

  /** Returns the set for the source at this path, whose tiles have this extension. */
  static TileSet of(PyramidScheme scheme, String source, List<TileGrid> levels, String extension) {
    return switch (scheme) {
      case DEEP_ZOOM -> new DeepZoom(source, levels, extension);
      case IIIF -> new Iiif(source, levels, extension);
      case TIFF, TEXTURE -> throw new IllegalArgumentException(scheme + " is a single file");
    };
  }

  /** Returns the levels, from the picture's own size down. */
  List<TileGrid> levels();

  /** Returns the folder that holds all the tiles. */
  String folder();

  /** Takes a level as an index into {@link #levels}. */
  String tilePath(int level, int column, int row);

  String descriptorPath();

  /** Returns the file that a viewer opens, given the address of the size's folder. */
  String descriptor(String address);

  default List<String> tilePaths() {
    List<String> paths = new ArrayList<>();
    for (int level = 0; level < levels().size(); level++) {
      TileGrid grid = levels().get(level);
      for (int row = 0; row < grid.rows(); row++) {
        for (int column = 0; column < grid.columns(); column++) {
          paths.add(tilePath(level, column, row));
        }
      }
    }
    return paths;
  }
}
