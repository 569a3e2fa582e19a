package io.mipmill.job.table;

import io.mipmill.job.listing.Item;
import io.mipmill.job.plan.Work;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;

/** Rows of one shape. They are scanned once to list them, and again for the images that are due. */
interface Table {
  /**
   * What the first scan finds.
   *
   * @param gaps the files that could not be read to their end
   */
  record Contents(JavaRDD<RowEntry> entries, List<Item> gaps) {}

  /**
   * A second scan.
   *
   * @param work each under the partition of {@code rows} that has its row, or under -1
   */
  record Rescan(JavaRDD<ScannedRow> rows, JavaPairRDD<Integer, Work> work) {}

  /** Scans without keeping any image. What it persists goes into {@code persisted}. */
  Contents list(List<JavaRDD<?>> persisted);

  /** Plans a scan that passes the rows of this work, which lie in these containers. */
  Rescan rescan(JavaRDD<Work> work, Set<Integer> containers);
}
