package io.mipmill.spark;

import io.mipmill.core.Resampler;
import io.mipmill.core.Worker;
import io.mipmill.core.result.Outcome;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Lends SQL functions a worker per task and list of sizes, and closes it when the task ends. */
final class TaskWorkers {
  /** Sizes may come from a column, and every worker holds memory. */
  private static final int MAX_PER_TASK = 4;

  private static final Map<Long, TaskWorkers> BY_TASK = new ConcurrentHashMap<>();

  private final Map<String, Worker> workers = new HashMap<>();

  private TaskWorkers() {}

  /** Resizes an image, where null counts as empty. */
  static Outcome resize(byte @Nullable [] image, @Nullable String sizes) {
    if (sizes == null) {
      throw new IllegalArgumentException("The size is NULL. Give one such as '256x256:cover'.");
    }
    byte[] encoded = image == null ? new byte[0] : image;
    TaskContext task = TaskContext.get();
    if (task == null) {
      // The optimiser evaluates functions of literal rows on the driver.
      return ExecutorLog.noted(resamplerOf(sizes).resize(encoded));
    }
    return ExecutorLog.noted(of(task).resizeNow(encoded, sizes));
  }

  private static Resampler resamplerOf(String sizes) {
    Resampler resampler = RenditionRows.requireRows(Resampler.of(sizes));
    // Otherwise every picture would be NULL, without a word.
    Optional<String> missing = resampler.missingEncoder();
    if (missing.isPresent()) {
      throw new IllegalStateException(missing.get());
    }
    return resampler;
  }

  private static TaskWorkers of(TaskContext task) {
    long id = task.taskAttemptId();
    TaskWorkers created = new TaskWorkers();
    TaskWorkers known = BY_TASK.putIfAbsent(id, created);
    if (known != null) {
      return known;
    }
    task.addTaskCompletionListener(
        (TaskCompletionListener)
            ended -> {
              BY_TASK.remove(id);
              created.closeAll();
            });
    return created;
  }

  // Synchronised because a task that feeds Python may evaluate its input on a second thread.
  private synchronized Outcome resizeNow(byte[] encoded, String sizes) {
    if (workers.size() == MAX_PER_TASK && !workers.containsKey(sizes)) {
      closeAll();
    }
    return workers.computeIfAbsent(sizes, key -> resamplerOf(key).newWorker()).resize(encoded);
  }

  private synchronized void closeAll() {
    workers.values().forEach(Worker::close);
    workers.clear();
  }
}
