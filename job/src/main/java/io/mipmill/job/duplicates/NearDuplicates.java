package io.mipmill.job.duplicates;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Groups sources by their 64-bit hashes. Two sources are in one group if their hashes differ in at
 * most so many bits, or if a chain of such pairs leads from one to the other.
 */
public final class NearDuplicates {
  /** The hashes of unrelated pictures differ by this much on average. */
  public static final int MAX_BITS = 32;

  /** In halves, because SQL has no unsigned 64-bit number. */
  private static final String HASH =
      """
      CASE WHEN phash RLIKE '^[0-9a-fA-F]{16}$'
        THEN shiftleft(bigint(conv(left(phash, 8), 16, 10)), 32)
          | bigint(conv(right(phash, 8), 16, 10))
        ELSE raise_error(concat('The phash of ', source, ' is not 16 hex digits: ', phash))
      END""";

  private static final String BEST_FIRST =
      " OVER (PARTITION BY root ORDER BY pixels DESC, source"
          + " ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW)";
  private static final String HAS_NEXT =
      "lead(hash) OVER (PARTITION BY root ORDER BY pixels DESC, source) IS NOT NULL";

  private NearDuplicates() {}

  /**
   * Returns a row for each source that has a duplicate. This runs Spark jobs already, and leaves
   * nothing cached. The input is read more than once.
   *
   * <ul>
   *   <li>{@code source}
   *   <li>{@code group}: the best source of its group
   *   <li>{@code distance}: the bits by which it differs from that one; in a chain, this may be
   *       more than the limit
   *   <li>{@code best}: whether it has the most pixels, and among equals the first name
   * </ul>
   *
   * @param pictures one row for each source, with {@code source}, {@code phash} as 16 hex digits or
   *     NULL, and {@code pixels}
   * @throws IllegalArgumentException if {@code bits} is not from 0 to {@link #MAX_BITS}
   */
  public static Dataset<Row> of(Dataset<?> pictures, int bits) {
    return of(pictures, bits, Components.HASHES_IN_ONE_TASK);
  }

  static Dataset<Row> of(Dataset<?> pictures, int bits, long hashesInOneTask) {
    if (bits < 0 || bits > MAX_BITS) {
      throw new IllegalArgumentException(
          "--duplicates is a number of bits from 0 to " + MAX_BITS + ", not " + bits + ".");
    }
    Dataset<Row> hashed =
        pictures
            .where(col("phash").isNotNull())
            .select(col("source"), expr(HASH).as("hash"), col("pixels"));
    if (bits == 0) {
      return rank(hashed.withColumn("root", col("hash")));
    }
    long count = hashed.count();
    // Equal hashes, such as those of blank pictures, are searched for once.
    Dataset<Row> links = Bands.links(hashed.select("hash").distinct(), count, bits);
    Dataset<Row> roots = Components.roots(links, count, hashesInOneTask);
    return rank(
        hashed.join(roots, "hash", "left").withColumn("root", coalesce(col("root"), col("hash"))));
  }

  private static Dataset<Row> rank(Dataset<Row> members) {
    return members
        .select(
            col("source"),
            expr("first(source)" + BEST_FIRST).as("group"),
            expr("bit_count(hash ^ first(hash)" + BEST_FIRST + ")").as("distance"),
            expr("row_number()" + BEST_FIRST + " = 1").as("best"),
            expr(HAS_NEXT).as("followed"))
        .where("followed OR NOT best")
        .drop("followed");
  }
}
