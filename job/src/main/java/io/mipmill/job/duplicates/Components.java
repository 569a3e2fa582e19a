package io.mipmill.job.duplicates;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.Iterator;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Follows links to their ends. Few links fit in one task. More are drawn together in rounds of
 * "large star" and "small star" (Kiveris and others, Connected Components in MapReduce and Beyond),
 * which never add to the links, and need a few rounds more for a chain ten times as long.
 */
final class Components {
  /** They take about 150 MB. */
  static final long HASHES_IN_ONE_TASK = 1_500_000;

  private Components() {}

  /**
   * Returns one link from each hash to the least hash that it is connected with, if that is
   * another.
   *
   * @param hashes the number of distinct hashes at most
   */
  static Dataset<Row> roots(Dataset<Row> links, long hashes, long hashesInOneTask) {
    if (hashes <= hashesInOneTask) {
      return inOneTask(links);
    }
    Dataset<Row> current = settled(links.distinct());
    if (2 * current.count() <= hashesInOneTask) {
      return inOneTask(current);
    }
    while (!areStars(current)) {
      current = settled(smallStar(largeStar(current)));
    }
    return current;
  }

  private static Dataset<Row> inOneTask(Dataset<Row> links) {
    return links
        .repartition(1)
        .mapPartitions((MapPartitionsFunction<Row, Row>) Components::follow, DisjointSets.links());
  }

  private static Iterator<Row> follow(Iterator<Row> links) {
    DisjointSets groups = new DisjointSets();
    links.forEachRemaining(link -> groups.join(link.getLong(0), link.getLong(1)));
    return groups.linksToRoots();
  }

  /** Links the greater neighbours of each hash to the least of it and all its neighbours. */
  private static Dataset<Row> largeStar(Dataset<Row> links) {
    return links
        .selectExpr("stack(2, hash, root, root, hash) AS (hub, spoke)")
        .selectExpr("hub", "spoke", "least(hub, min(spoke) OVER (PARTITION BY hub)) AS root")
        .where("spoke > hub")
        .select(col("spoke").as("hash"), col("root"));
  }

  /** Links each hash and its lesser neighbours to the least of them. */
  private static Dataset<Row> smallStar(Dataset<Row> links) {
    return links
        .selectExpr("hash", "root", "min(root) OVER (PARTITION BY hash) AS least")
        .selectExpr("if(root = least, hash, root) AS hash", "least AS root")
        .distinct();
  }

  /** Whether each hash either has one link to a root, or is a root and has none. */
  private static boolean areStars(Dataset<Row> links) {
    return links
        .selectExpr("stack(2, hash, 1, root, 0) AS (node, leaves)")
        .groupBy("node")
        .agg(expr("max(leaves) = 1 AND count(*) > 1").as("unfinished"))
        .where("unfinished")
        .isEmpty();
  }

  /**
   * Cuts the plan, which would grow with each round. Spark keeps the shuffle behind an RDD for as
   * long as that is in use and makes lost parts again, so nothing is cached or checkpointed.
   */
  private static Dataset<Row> settled(Dataset<Row> links) {
    return links.sparkSession().createDataFrame(links.javaRDD(), links.schema());
  }
}
