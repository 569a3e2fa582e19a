package io.mipmill.job.duplicates;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Union-find over hashes. A set's root is its least hash, so a task that runs again gives the same
 * links in whatever order its rows arrive.
 */
final class DisjointSets {
  /** Roots, and so all hashes that stand alone, have no entry. */
  private final Map<Long, Long> parents = new HashMap<>();

  /** Returns the encoder of links: rows that lead from a {@code hash} to a lesser {@code root}. */
  static Encoder<Row> links() {
    return Encoders.row(
        new StructType()
            .add("hash", DataTypes.LongType, false)
            .add("root", DataTypes.LongType, false));
  }

  void join(long one, long other) {
    long first = root(one);
    long second = root(other);
    if (first != second) {
      parents.put(Math.max(first, second), Math.min(first, second));
    }
  }

  /** Returns a link to its root from each hash that is not a root. */
  Iterator<Row> linksToRoots() {
    return parents.keySet().stream().map(hash -> RowFactory.create(hash, root(hash))).iterator();
  }

  long root(long hash) {
    Long node = hash;
    for (Long parent = parents.get(node); parent != null; parent = parents.get(node)) {
      Long grandparent = parents.get(parent);
      if (grandparent == null) {
        return parent;
      }
      parents.put(node, grandparent);
      node = grandparent;
    }
    return node;
  }
}
