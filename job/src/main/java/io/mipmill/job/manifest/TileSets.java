package io.mipmill.job.manifest;

import io.mipmill.core.Pyramid;
import io.mipmill.core.SizeInfo;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The many files that one row stands for if its output is a set of tiles. */
public final class TileSets {
  /** What follows a source's path in that of a Deep Zoom or IIIF tile. */
  static final String TILE_SUFFIX =
      "(_files/\\d+/\\d+_\\d+|/(full|[\\d,]+)/(max|[\\d,]+)/0/default)\\.\\w+\\z";

  private TileSets() {}

  /** Returns what a row keeps of a pyramid in its column {@code tiles}; nothing for one file. */
  public static String describe(Pyramid pyramid) {
    return pyramid.kind().isTileSet()
        ? pyramid.kind().name().toLowerCase(Locale.ROOT) + " " + pyramid.layout()
        : "";
  }

  /** Returns the paths of a row's tiles in the output folder; none unless it has a tile set. */
  public static List<String> tilesOf(ManifestRow row) {
    return pyramidOf(row).stream()
        .flatMap(set -> set.tiles().stream())
        .map(tile -> row.name() + "/" + tile)
        .toList();
  }

  /** Returns the path of the folder that holds them. */
  public static Optional<String> folderOf(ManifestRow row) {
    return pyramidOf(row).map(set -> row.name() + "/" + set.tileFolder());
  }

  /** Returns whether two outputs at one path would leave different files there. */
  static boolean differ(ManifestRow.Output one, ManifestRow.Output other) {
    return !one.tiles().equals(other.tiles())
        || one.width() != other.width()
        || one.height() != other.height()
        || one.format() != other.format();
  }

  private static Optional<Pyramid> pyramidOf(ManifestRow row) {
    ManifestRow.Output set = row.output();
    if (set == null || set.tiles().isEmpty()) {
      return Optional.empty();
    }
    String[] words = set.tiles().split(" ", 2);
    SizeInfo.Kind kind = SizeInfo.Kind.valueOf(words[0].toUpperCase(Locale.ROOT));
    return Optional.of(
        new Pyramid(
            row.size(), kind, row.source(), set.width(), set.height(), set.format(), words[1]));
  }
}
