package io.mipmill.job.listing;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * The Spark that a run has, and how work is spread over it.
 *
 * @param driverItems how many items the driver may hold; up to here, it is quicker than a Spark job
 */
public record Cluster(SparkSession spark, int driverItems) {
  private static final String TAKEOVER_MILLIS = "spark.mipmill.takeoverMillis";
  private static final int DEFAULT_TAKEOVER_MILLIS = 1_300;
  private static final String DRIVER_ITEMS = "spark.mipmill.driverItems";
  private static final int DEFAULT_DRIVER_ITEMS = 50_000;
  private static final int ITEMS_PER_PARTITION = 50_000;
  private static final int ITEMS_WORTH_A_CORE = 2_000;
  private static final int MOST_CORES = 20_000;
  private static final Duration CANCELLING = Duration.ofSeconds(5);

  /** Reads the limit from a session's settings. */
  public static Cluster of(SparkSession spark) {
    String limit = spark.conf().get(DRIVER_ITEMS, Integer.toString(DEFAULT_DRIVER_ITEMS));
    return new Cluster(spark, Integer.parseInt(limit));
  }

  /** Returns the session's context. */
  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /** Returns how long a run takes at most to notice that another has taken its output over. */
  public Duration takeover() {
    return Duration.ofMillis(
        Long.parseLong(
            spark.conf().get(TAKEOVER_MILLIS, Integer.toString(DEFAULT_TAKEOVER_MILLIS))));
  }

  /** Returns the number of tasks that can run at once, also on executors still to come. */
  public int cores() {
    SparkConf conf = context().sc().conf();
    long executors =
        Math.max(
            conf.getInt("spark.executor.instances", 0),
            conf.getInt("spark.dynamicAllocation.maxExecutors", 0));
    long asked =
        Math.max(
            conf.getInt("spark.cores.max", 0), executors * conf.getInt("spark.executor.cores", 1));
    // Some platforms say "no limit" with a huge number.
    boolean credible = !context().isLocal() && asked <= MOST_CORES;
    return Math.max(context().defaultParallelism(), credible ? (int) asked : 0);
  }

  /** Gives the cancelled tasks of a failed job a moment to end, so that none writes afterwards. */
  public void awaitCancelledTasks() {
    long deadline = System.nanoTime() + CANCELLING.toNanos();
    while (System.nanoTime() < deadline
        && Stream.of(context().sc().statusTracker().getExecutorInfos())
            .anyMatch(executor -> executor.numRunningTasks() > 0)) {
      LockSupport.parkNanos(CANCELLING.toNanos() / 100);
    }
  }

  /** Returns a number of partitions for a shuffle of so many small records. */
  public int partitionsFor(long records) {
    long busy = Math.min(cores(), 1 + records / ITEMS_WORTH_A_CORE);
    return Math.toIntExact(Math.max(busy, 1 + records / ITEMS_PER_PARTITION));
  }

  /** Spreads values that each stand for a good deal of work, such as a folder to list. */
  public <T> JavaRDD<T> spread(List<T> values) {
    return context().parallelize(values, tasksFor(values.size()));
  }

  /** Returns a number of tasks for so many values that each stand for a good deal of work. */
  int tasksFor(long values) {
    return (int) Math.max(1, Math.min(values, 8L * cores()));
  }
}
