package io.mipmill.job.table;

import io.mipmill.job.listing.SqlPlanning;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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
  private TableScans() {}

  /** Plans a scan under a setting of the session, which is then put back. */
  static JavaRDD<InternalRow> plan(Dataset<Row> rows, String setting, String value) {
    return SqlPlanning.under(
        rows.sparkSession(), setting, value, () -> rows.queryExecution().toRdd().toJavaRDD());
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
