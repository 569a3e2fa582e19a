package io.mipmill.job.plan;

import io.mipmill.job.listing.Item;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.TileSets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One family of sources as a run finds it.
 *
 * @param rows all that is recorded of it, not yet settled
 * @param stored the length of each output that a row names and that exists, by path
 * @param unnamed likewise, the other files that bear its names: tiles, and files of unknown origin
 */
record FamilyState(
    List<Item> items, List<ManifestRow> rows, Map<String, Long> stored, Map<String, Long> unnamed) {

  FamilyState() {
    this(new ArrayList<>(1), new ArrayList<>(4), new HashMap<>(4), new HashMap<>(0));
  }

  /** Returns the files that no row knows of. */
  Set<String> unknown() {
    if (unnamed.isEmpty()) {
      return Set.of();
    }
    Set<String> unknown = new HashSet<>(unnamed.keySet());
    rows.forEach(row -> TileSets.tilesOf(row).forEach(unknown::remove));
    return unknown;
  }
}
