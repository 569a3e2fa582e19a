package io.mipmill.job.simulation;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskFailedReason;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Runs task attempts one at a time, in the order of their launch. It tells which of them a thread
 * works for, and lets one die as its executor would.
 */
public final class TaskAttempts implements SparkPlugin, ExecutorPlugin {
  static final long DRIVER = -1;

  // Inherited, since a task starts threads of its own.
  private static final ThreadLocal<Long> ATTEMPT = new InheritableThreadLocal<>();
  private static final Map<Long, CompletableFuture<Void>> TURNS = new ConcurrentHashMap<>();
  private static final long TURN_TIMEOUT_SECONDS = 5;
  private static final Set<Long> DYING = ConcurrentHashMap.newKeySet();

  static long current() {
    Long attempt = ATTEMPT.get();
    return attempt == null ? DRIVER : attempt;
  }

  /** When this attempt has failed, shuffle files and cached rows are gone too. */
  static void loseExecutor() {
    DYING.add(current());
  }

  @Override
  public void onTaskStart() {
    ATTEMPT.set(TaskContext.get().taskAttemptId());
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) ended -> letNextStart());
    // A task that is cancelled before it starts never passes its turn on.
    turn(current()).completeOnTimeout(null, TURN_TIMEOUT_SECONDS, TimeUnit.SECONDS).join();
    TURNS.remove(current());
  }

  /** Called when this attempt ends, or stands still. */
  static void letNextStart() {
    turn(current() + 1).complete(null);
  }

  private static CompletableFuture<Void> turn(long attempt) {
    return TURNS.computeIfAbsent(attempt, unused -> new CompletableFuture<>());
  }

  @Override
  public void init(PluginContext context, Map<String, String> settings) {
    TURNS.clear();
    turn(0).complete(null);
  }

  @Override
  public void onTaskFailed(TaskFailedReason reason) {
    if (DYING.remove(current())) {
      SparkEnv spark = SparkEnv.get();
      ((MapOutputTrackerMaster) spark.mapOutputTracker())
          .removeOutputsOnExecutor(spark.executorId());
      JavaSparkContext.fromSparkContext(SparkContext.getOrCreate())
          .getPersistentRDDs()
          .keySet()
          .forEach(cached -> spark.blockManager().master().removeRdd(cached, true));
    }
  }

  @Override
  public DriverPlugin driverPlugin() {
    return new DriverPlugin() {};
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return this;
  }
}
