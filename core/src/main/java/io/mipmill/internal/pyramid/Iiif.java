package io.mipmill.internal.pyramid;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The IIIF Image API 3 at level 0: a file for each request that a viewer makes, as it spells it.
 */
record Iiif(String source, List<TileGrid> levels, String extension) implements TileSet {

  @Override
  public String folder() {
    return source;
  }

  @Override
  public String tilePath(int level, int column, int row) {
    TileGrid full = levels.get(0);
    TileGrid grid = levels.get(level);
    long span = (long) grid.tile() << level;
    long left = column * span;
    long top = row * span;
    long across = Math.min(span, full.width() - left);
    long down = Math.min(span, full.height() - top);
    int width = grid.end(column, grid.width()) - grid.start(column);
    int height = grid.end(row, grid.height()) - grid.start(row);
    boolean whole = grid.columns() == 1 && grid.rows() == 1;
    String region = whole ? "full" : left + "," + top + "," + across + "," + down;
    String size = whole && level == 0 ? "max" : width + "," + height;
    return folder() + "/" + region + "/" + size + "/0/default." + extension;
  }

  @Override
  public String descriptorPath() {
    return source + "/info.json";
  }

  /** The address has no character that JSON would have to escape. */
  @Override
  public String descriptor(String address) {
    TileGrid full = levels.get(0);
    TileGrid smallest = levels.get(levels.size() - 1);
    String factors =
        IntStream.range(0, levels.size())
            .mapToObj(level -> Integer.toString(1 << level))
            .collect(Collectors.joining(", "));
    List<String> fields = new ArrayList<>();
    fields.add("\"@context\": \"http://iiif.io/api/image/3/context.json\"");
    fields.add("\"id\": \"%s/%s\"".formatted(address, escaped(source)));
    fields.add("\"type\": \"ImageService3\"");
    fields.add("\"protocol\": \"http://iiif.io/api/image\"");
    fields.add("\"profile\": \"level0\"");
    fields.add("\"width\": " + full.width());
    fields.add("\"height\": " + full.height());
    if (levels.size() > 1) {
      fields.add("\"sizes\": [{%s}]".formatted(sides(smallest.width(), smallest.height())));
    }
    fields.add(
        "\"tiles\": [{%s, \"scaleFactors\": [%s]}]"
            .formatted(sides(full.tile(), full.tile()), factors));
    if (!extension.equals("jpg")) {
      fields.add("\"preferredFormats\": [\"%s\"]".formatted(extension));
      fields.add("\"extraFormats\": [\"%s\"]".formatted(extension));
    }
    return fields.stream().collect(Collectors.joining(",\n  ", "{\n  ", "\n}\n"));
  }

  private static String sides(int width, int height) {
    return "\"width\": %s, \"height\": %s".formatted(width, height);
  }

  /** Slashes stay, since a plain file server finds the folder by them. */
  private static String escaped(String path) {
    return URLEncoder.encode(path, StandardCharsets.UTF_8).replace("+", "%20").replace("%2F", "/");
  }
}
