package io.mipmill.job.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;

/**
 * Turns Datasets into scans whose files and partitions stay the same however often they run.
 *
 * <p>The scans give Spark's internal rows. The public {@code javaRDD()} would convert every value:
 * dates and times by the session's calendar and zone, and lists to types that differ between
 * versions of Scala. Stamps are digests of those values, and must depend on none of that.
 */
final class TableScans {
  /** Not the session's own monitor: planning runs a query's shuffles, whose threads take that. */
  private static final Map<SparkSession, Object> LOCKS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private TableScans() {}

  /** Plans a scan under a setting of the session, which is then put back. */
  static JavaRDD<InternalRow> plan(Dataset<Row> rows, String setting, String value) {
    Object lock = LOCKS.computeIfAbsent(rows.sparkSession(), session -> new Object());
    synchronized (lock) {
      RuntimeConfig conf = rows.sparkSession().conf();
      String before = conf.get(setting, null);
      conf.set(setting, value);
      try {
        return rows.queryExecution().toRdd().toJavaRDD();
      } finally {
        if (before == null) {
          conf.unset(setting);
        } else {
          conf.set(setting, before);
        }
      }
    }
  }

  static Dataset<Row> select(Dataset<Row> rows, List<org.apache.spark.sql.Column> columns) {
    return rows.select(columns.toArray(org.apache.spark.sql.Column[]::new));
  }

  static List<DataType> typesOf(Dataset<Row> rows) {
    return Arrays.stream(rows.schema().fields()).map(StructField::dataType).toList();
  }

  /** Puts the partitions of at least one RDD in a row. Halving keeps the lineage shallow. */
  static <T> JavaRDD<T> concat(List<JavaRDD<T>> parts) {
    int half = parts.size() / 2;
    return half == 0
        ? parts.get(0)
        : concat(parts.subList(0, half)).union(concat(parts.subList(half, parts.size())));
  }
}
