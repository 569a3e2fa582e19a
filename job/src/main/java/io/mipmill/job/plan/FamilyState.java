package io.mipmill.job.plan;

import io.mipmill.job.listing.Item;
import io.mipmill.job.manifest.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One family of sources as a run finds it.
 *
 * @param rows all that is recorded of it, not yet settled
 * @param stored the length of each output that a row names and that exists, by path
 * @param unknown the files that bear its names, and that no row knows of
 */
record FamilyState(
    List<Item> items, List<Row> rows, Map<String, Long> stored, List<String> unknown) {

  FamilyState() {
    this(new ArrayList<>(1), new ArrayList<>(4), new HashMap<>(4), new ArrayList<>(0));
  }
}
