package io.mipmill.job.simulation;

import io.mipmill.core.Resampler;
import io.mipmill.spark.ResizeAction;
import io.mipmill.spark.ResizeResult;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * Runs the job through its public interface, on a Spark that repeats failed tasks. A JVM has room
 * for only one Spark, so this one takes the place of the other tests' until it is closed.
 */
final class SimulatedJobs implements AutoCloseable {
  private static final String DRIVER_ITEMS = "spark.mipmill.driverItems";

  private final SparkSession spark;
  private final Map<Integer, SparkSession> sessions = new HashMap<>();

  SimulatedJobs() {
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    spark =
        SparkSession.builder()
            // The tasks of a held run keep their cores, and must leave one to the next run.
            .master("local[16,2]")
            .config("spark.default.parallelism", "1")
            .config("spark.sql.shuffle.partitions", "1")
            .config("spark.plugins", TaskAttempts.class.getName())
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .config("spark.ui.retainedJobs", "50")
            .config("spark.ui.retainedStages", "50")
            .config("spark.sql.ui.retainedExecutions", "10")
            .config("spark.sql.warehouse.dir", "target/warehouse")
            .config("spark.mipmill.takeoverMillis", "0")
            .getOrCreate();
    // Hadoop's thousand default settings travel with every task, at a third of a tiny run's cost.
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    hadoop.clear();
    for (StoreKind kind : StoreKind.values()) {
      hadoop.set("fs." + kind.scheme() + ".impl", kind.fileSystem.getName());
      hadoop.set("fs." + kind.scheme() + ".impl.disable.cache", "true");
    }
    spark.sparkContext().setLogLevel("OFF");
  }

  /** Runs with {@code --prune}. The inputs are always on one store, so their URIs never change. */
  ResizeResult run(Scenario scenario, Client client, String... inputs) {
    Layout layout = scenario.layout();
    client.drivenByThisThread();
    ResizeAction action = ResizeAction.of(Resampler.of(layout.sizes.toArray(String[]::new)));
    for (String input : inputs) {
      action.input(StoreKind.HDFS.uri(input));
    }
    return action
        .output(scenario.kind().uri(Scenario.OUTPUT))
        .write(layout.write)
        .prune(true)
        .execute(session(client.slot, scenario.start() == Start.DISTRIBUTED));
  }

  private synchronized SparkSession session(int slot, boolean distributed) {
    SparkSession session = sessions.computeIfAbsent(slot, unused -> spark.newSession());
    session.conf().set(Client.SLOT, Integer.toString(slot));
    if (distributed) {
      session.conf().set(DRIVER_ITEMS, "1");
    } else {
      session.conf().unset(DRIVER_ITEMS);
    }
    return session;
  }

  @Override
  public void close() {
    spark.stop();
  }
}
