package io.mipmill.job.task;

import io.mipmill.job.plan.Census;
import io.mipmill.job.summary.Progress;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple4;

/**
 * Tells the listener how far the tasks have come. An accumulator's value changes only when a task
 * ends, so what is under way comes from the executors' heartbeats or, where tasks run in the
 * driver, from the tasks themselves.
 */
final class Meter extends SparkListener implements AutoCloseable {
  private static final long TICK_MILLIS = 200;
  private static final Map<Long, Meter> IN_THIS_JVM = new ConcurrentHashMap<>();

  private final SparkContext spark;
  private final Census census;
  private final Progress.Listener listener;
  private final Dial dial;
  private final Map<Long, Long> sourcesByTask = new ConcurrentHashMap<>();
  private final Map<Long, Long> costByTask = new ConcurrentHashMap<>();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final ScheduledFuture<?> ticks;

  /** The tasks' end of the meter. */
  record Dial(LongAccumulator sources, LongAccumulator cost) implements Serializable {
    void advance(long costOfSource) {
      sources.add(1);
      cost.add(costOfSource);
      Meter meter = IN_THIS_JVM.get(sources.id());
      if (meter != null) {
        long task = TaskContext.get().taskAttemptId();
        meter.sourcesByTask.put(task, sources.sum());
        meter.costByTask.put(task, cost.sum());
      }
    }
  }

  Meter(SparkContext spark, Census census, Progress.Listener listener) {
    this.spark = spark;
    this.census = census;
    this.listener = listener;
    dial = new Dial(spark.longAccumulator("sources"), spark.longAccumulator("cost"));
    if (spark.isLocal()) {
      IN_THIS_JVM.put(dial.sources().id(), this);
    } else {
      spark.addSparkListener(this);
    }
    ticks = clock.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  Dial dial() {
    return dial;
  }

  private synchronized void tick() {
    if (!clock.isShutdown()) {
      long done = Math.min(census.count(Census.Count.DUE), sum(sourcesByTask));
      double fraction =
          Math.min(1, (double) sum(costByTask) / Math.max(1, census.count(Census.Count.COST)));
      listener.update(new Progress("resize", done, census.count(Census.Count.DUE), fraction));
    }
  }

  private static long sum(Map<Long, Long> byTask) {
    return byTask.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate heartbeat) {
    for (var tasks = elements(heartbeat, "accumUpdates"); tasks.hasNext(); ) {
      var task = (Tuple4<?, ?, ?, ?>) tasks.next();
      note((Long) task._1(), ((scala.collection.Iterable<?>) task._4()).iterator());
    }
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    long task = end.taskInfo().taskId();
    if (end.taskInfo().successful()) {
      note(task, elements(end.taskInfo(), "accumulables"));
    } else {
      sourcesByTask.remove(task);
      costByTask.remove(task);
    }
  }

  private void note(long task, scala.collection.Iterator<?> accumulators) {
    while (accumulators.hasNext()) {
      var info = (AccumulableInfo) accumulators.next();
      if (info.update().isDefined() && info.update().get() instanceof Long value) {
        if (info.id() == dial.sources().id()) {
          sourcesByTask.merge(task, value, Math::max);
        } else if (info.id() == dial.cost().id()) {
          costByTask.merge(task, value, Math::max);
        }
      }
    }
  }

  /** By reflection, since a method that returns a Seq has another signature in Scala 2.13. */
  private static scala.collection.Iterator<?> elements(Object owner, String method) {
    try {
      return ((scala.collection.Iterable<?>) owner.getClass().getMethod(method).invoke(owner))
          .iterator();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Spark has no " + method, e);
    }
  }

  /** Reports that all is done. */
  synchronized void finish() {
    clock.shutdown();
    listener.update(
        new Progress("resize", census.count(Census.Count.DUE), census.count(Census.Count.DUE), 1));
  }

  @Override
  public synchronized void close() {
    ticks.cancel(false);
    clock.shutdown();
    IN_THIS_JVM.remove(dial.sources().id());
    spark.removeSparkListener(this);
  }
}
