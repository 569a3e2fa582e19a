package io.mipmill.job.manifest;

import io.mipmill.job.settings.WriteMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Merges all that was ever recorded about one family. Neither order nor repetition matters, so a
 * journal may be folded in twice, and a task may run twice.
 */
public final class RowMerge {
  private static final Comparator<ManifestRow> NEWEST_FIRST =
      Comparator.<ManifestRow>comparingLong(row -> -row.version().run())
          .thenComparingLong(row -> -row.version().attempt())
          .thenComparing(ManifestRow::status)
          .thenComparing(ManifestRow::source)
          .thenComparing(ManifestRow::name)
          .thenComparing(ManifestRow::outputPath);

  private record Key(String first, String second) {}

  private RowMerge() {}

  /**
   * Returns the newest row of each source and size, and the older rows whose outputs still exist,
   * as no longer current. An announcement stays unless its own task recorded the file. Newer rows
   * come first.
   */
  public static List<ManifestRow> of(List<ManifestRow> family, WriteMode mode) {
    if (family.size() == 1 && family.get(0).status().isCurrent()) {
      return family;
    }
    List<ManifestRow> rows = new ArrayList<>(family);
    rows.sort(NEWEST_FIRST);
    Set<List<Object>> recorded = new HashSet<>();
    Map<Key, ManifestRow.Version> latest = new HashMap<>();
    Map<Key, ManifestRow.Version> holders = new HashMap<>();
    Map<String, ManifestRow.Output> newestAt = new HashMap<>();
    Set<Key> named = new HashSet<>();
    Set<List<String>> stored = new HashSet<>();
    List<ManifestRow> settled = new ArrayList<>();
    for (ManifestRow row : rows) {
      boolean isNews = recorded.add(List.of(row.version(), row.outputPath()));
      if (row.status() == RowStatus.ANNOUNCED) {
        if (isNews) {
          settled.add(row);
        }
        continue;
      }
      // A sample of a tar shard is made anew as a whole, whichever size was due.
      Key unit = new Key(row.source(), mode.hasWholeSamples() ? "" : row.size());
      boolean newest = isFirstVersion(latest, unit, row);
      ManifestRow.Output output = row.output();
      if (output != null) {
        Key place = new Key(output.path(), mode.isPacked() ? row.source() : "");
        boolean overwritten = !isFirstVersion(holders, place, row);
        ManifestRow.Output present = newestAt.computeIfAbsent(output.path(), any -> output);
        if (overwritten && !output.tiles().isEmpty() && TileSets.differ(output, present)) {
          // The newer set has covered only some of its tiles.
          if (isNews) {
            settled.add(row.with(RowStatus.REPLACED));
          }
          continue;
        }
        if (overwritten || !stored.add(List.of(place.first(), place.second(), row.name()))) {
          continue;
        }
      }
      if (newest && row.status().isCurrent() && named.add(new Key(row.source(), row.name()))) {
        settled.add(row);
      } else if (output != null) {
        settled.add(row.status().isCurrent() ? row.with(RowStatus.SUPERSEDED) : row);
      }
    }
    return settled;
  }

  private static boolean isFirstVersion(
      Map<Key, ManifestRow.Version> first, Key key, ManifestRow row) {
    return first.computeIfAbsent(key, unused -> row.version()).equals(row.version());
  }
}
