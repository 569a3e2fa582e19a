package io.mipmill.job.listing;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;

/** Plans a query under a setting that Spark takes only from the session, and puts that back. */
public final class SqlPlanning {
  private static final String RETRY_ALL_ON_MISMATCH =
      "spark.sql.shuffle.orderIndependentChecksum.enableFullRetryOnMismatch";

  /** Not the session's own monitor: planning runs a query's shuffles, whose threads take that. */
  private static final Map<SparkSession, Object> LOCKS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private SqlPlanning() {}

  /** Runs the planning while the setting has the value. */
  public static <T> T under(
      SparkSession spark, String setting, String value, Supplier<T> planning) {
    Object lock = LOCKS.computeIfAbsent(spark, session -> new Object());
    synchronized (lock) {
      RuntimeConfig conf = spark.conf();
      String before = conf.get(setting, null);
      conf.set(setting, value);
      try {
        return planning.get();
      } finally {
        if (before == null) {
          conf.unset(setting);
        } else {
          conf.set(setting, before);
        }
      }
    }
  }

  /**
   * Returns rows that come from a listing, and are partitioned by their names. When an executor is
   * lost, Spark lists again, and sees what the run has written since. Spark 4.2 and later would
   * abort the job for that, although every name still goes to the same task.
   */
  public static <T> JavaRDD<T> relistable(Dataset<T> rows) {
    return under(rows.sparkSession(), RETRY_ALL_ON_MISMATCH, "false", rows::javaRDD);
  }
}
