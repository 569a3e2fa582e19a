package io.mipmill.job;

import io.mipmill.job.summary.Progress;
import io.mipmill.job.summary.RunSummary;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Times the stages of a run, and names them to the listener and in Spark's UI. */
final class Stages implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Stages.class);
  private static final String DESCRIPTION = "spark.job.description";
  private static final String GROUP = "spark.jobGroup.id";

  private final SparkContext spark;
  private final Progress.Listener listener;
  private final @Nullable String callersDescription;
  private final @Nullable String callersGroup;
  private final Instant started = Instant.now();
  private final long startNanos = System.nanoTime();
  private final List<RunSummary.Stage> finished = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private @Nullable String current;
  private long currentNanos = startNanos;

  Stages(SparkContext spark, Progress.Listener listener) {
    this.spark = spark;
    this.listener = listener;
    callersDescription = spark.getLocalProperty(DESCRIPTION);
    callersGroup = spark.getLocalProperty(GROUP);
    // A caller cancels the run through the group that it has set, so that one stays.
    if (callersGroup == null) {
      spark.setLocalProperty(GROUP, "mipmill-" + UUID.randomUUID());
    }
  }

  void begin(String name) {
    end();
    current = name;
    LOG.info("Stage {} begins", name);
    spark.setJobDescription("mipmill: " + name);
    listener.update(new Progress(name, 0, -1, -1));
  }

  /** Ends the current stage, and returns all. */
  List<RunSummary.Stage> end() {
    if (current != null) {
      finished.add(new RunSummary.Stage(current, secondsSince(currentNanos)));
      currentNanos = System.nanoTime();
      current = null;
    }
    return List.copyOf(finished);
  }

  void notice(String message) {
    notices.add(message);
    LOG.info(message);
    listener.notice(message);
  }

  /** Tells the listener, from another thread, that the JVM is about to end. */
  void abort(String message) {
    LOG.info(message);
    listener.notice(message);
  }

  List<String> notices() {
    return List.copyOf(notices);
  }

  Progress.Listener listener() {
    return listener;
  }

  Instant started() {
    return started;
  }

  double seconds() {
    return secondsSince(startNanos);
  }

  private static double secondsSince(long nanos) {
    return Math.round((System.nanoTime() - nanos) / 1e6) / 1e3;
  }

  @Override
  public void close() {
    spark.setJobDescription(callersDescription);
    spark.setLocalProperty(GROUP, callersGroup);
  }
}
