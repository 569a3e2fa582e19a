package io.mipmill.job.manifest;

import io.mipmill.core.OutputFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/**
 * The key that brings together all sources whose outputs could share a name, and those outputs:
 * {@code a.png}, {@code a.png.jpg} and {@code a} are one family.
 */
public final class NameStem {
  private static final List<String> APPENDED =
      OutputFormat.all().stream().map(format -> "." + format.extension()).toList();

  private NameStem() {}

  /** Returns the family of a source's path, or of an output's path within its size's folder. */
  public static String of(String path) {
    String stem = path;
    int dot = stem.lastIndexOf('.');
    while (dot >= 0 && APPENDED.contains(stem.substring(dot))) {
      stem = stem.substring(0, dot);
      dot = stem.lastIndexOf('.');
    }
    return stem;
  }

  /** Returns the same for a column of paths. */
  public static Column of(Column path) {
    String extensions = APPENDED.stream().map(Pattern::quote).collect(Collectors.joining("|"));
    return functions.regexp_replace(path, "(?:" + extensions + ")+\\z", "");
  }

  /** Returns a pattern for the parts of an output's path that are not in its source's. */
  public static String outputAffixes(boolean tiles) {
    return "^[^/]*/" + (tiles ? "|" + TileSets.TILE_SUFFIX : "");
  }

  /** Returns the path of an output file within its size's folder. */
  public static String withinSize(String output) {
    return output.substring(output.indexOf('/') + 1);
  }
}
