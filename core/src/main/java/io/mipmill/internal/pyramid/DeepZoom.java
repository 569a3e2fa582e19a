package io.mipmill.internal.pyramid;

import java.util.List;

/** Deep Zoom, which counts its levels up from the one of a single pixel. */
record DeepZoom(String source, List<TileGrid> levels, String extension) implements TileSet {

  @Override
  public String folder() {
    return source + "_files";
  }

  @Override
  public String tilePath(int level, int column, int row) {
    return folder()
        + "/"
        + (levels.size() - 1 - level)
        + "/"
        + column
        + "_"
        + row
        + "."
        + extension;
  }

  @Override
  public String descriptorPath() {
    return source + ".dzi";
  }

  @Override
  public String descriptor(String address) {
    TileGrid full = levels.get(0);
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <Image xmlns="http://schemas.microsoft.com/deepzoom/2008" \
        Format="%s" Overlap="%s" TileSize="%s">
          <Size Width="%s" Height="%s"/>
        </Image>
        """
        .formatted(extension, full.overlap(), full.tile(), full.width(), full.height());
  }
}
