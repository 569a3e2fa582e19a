package io.mipmill.job.duplicates;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.lit;

import java.util.Iterator;
import java.util.stream.LongStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Joins hashes that are near each other. Cut into one band more than the bits that may differ, two
 * near hashes agree in a whole band, so only hashes that share a band's value need to meet.
 *
 * <p>They meet in a task and not in a SQL join, which would make a row of every candidate pair:
 * seven billion for a million hashes at 6 bits, and far more for nearly blank pictures.
 */
final class Bands {
  private static final long ROWS_PER_TASK = 1_000_000;
  private static final long ROWS_WORTH_A_CORE = 20_000;

  private Bands() {}

  /**
   * Returns {@link DisjointSets#links links} that connect all hashes within so many bits of each
   * other, directly or by way of others.
   *
   * @param hashes distinct values in a column {@code hash}
   * @param count their number at most
   */
  static Dataset<Row> links(Dataset<Row> hashes, long count, int bits) {
    long[] masks = new long[bits + 1];
    // Neighbouring bits of a perceptual hash are related, so a band takes bits from all over.
    for (int bit = 0; bit < Long.SIZE; bit++) {
      masks[bit % masks.length] |= 1L << bit;
    }
    long rows = count * masks.length;
    int cores = hashes.sparkSession().sparkContext().defaultParallelism();
    long tasks = 1 + Math.max(rows / ROWS_PER_TASK, Math.min(cores - 1, rows / ROWS_WORTH_A_CORE));
    Column value = col("hash").bitwiseAND(col("mask"));
    return hashes
        .select(col("hash"), explode(lit(masks)).as("mask"))
        .repartition(Math.toIntExact(tasks), value, col("mask"))
        .sortWithinPartitions(value, col("mask"))
        .mapPartitions(
            (MapPartitionsFunction<Row, Row>) sorted -> search(sorted, bits), DisjointSets.links());
  }

  private static Iterator<Row> search(Iterator<Row> sorted, int bits) {
    DisjointSets groups = new DisjointSets();
    NeighbourSearch search = new NeighbourSearch(bits, groups);
    LongStream.Builder bucket = LongStream.builder();
    long mask = 0;
    long value = 0;
    while (sorted.hasNext()) {
      Row row = sorted.next();
      long hash = row.getLong(0);
      if (row.getLong(1) != mask || (hash & mask) != value) {
        search.connect(bucket.build().toArray());
        bucket = LongStream.builder();
        mask = row.getLong(1);
        value = hash & mask;
      }
      bucket.add(hash);
    }
    search.connect(bucket.build().toArray());
    return groups.linksToRoots();
  }
}
