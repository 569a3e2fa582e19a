package io.mipmill.job;

import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.summary.ExitCode;
import io.mipmill.job.summary.JobException;
import io.mipmill.job.summary.Progress;
import io.mipmill.job.summary.RunSummary;
import java.io.IOException;
import java.time.Instant;
import java.util.function.Function;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.sql.SparkSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the whole job on a session that it leaves as it found it. */
public final class Runner {
  private static final Logger LOG = LoggerFactory.getLogger(Runner.class);
  private static final String STOPPED =
      "The run was told to stop; its finished work is kept, and the same command goes on from there.";

  /** Spark's hook, and after it the one that closes the stores, are Hadoop's too and run later. */
  private static final int BEFORE_SPARK_STOPS = 100;

  private Runner() {}

  /**
   * Runs the job.
   *
   * @param report turns the summary into the text of {@code report.html}
   * @throws IllegalArgumentException if a glob is malformed; nothing is written
   * @throws JobException if the job itself fails
   */
  public static RunSummary run(
      SparkSession spark,
      JobSettings settings,
      Progress.Listener listener,
      Function<RunSummary, String> report) {
    PathFilter filter = PathFilter.of(settings.include(), settings.exclude());
    Storage storage =
        Storage.of(spark.sessionState().newHadoopConf()).withCacheControl(settings.cacheControl());
    try (var stages = new Stages(spark.sparkContext(), listener)) {
      var output = new OutputFolder(storage.locate(settings.output()));
      var status = new StatusFile(storage, output, stages.started());
      Runnable onSignal =
          () -> {
            stages.abort(STOPPED);
            status.failed(ExitCode.STOPPED, STOPPED);
          };
      ShutdownHookManager hooks = ShutdownHookManager.get();
      hooks.addShutdownHook(onSignal, BEFORE_SPARK_STOPS);
      try {
        return new Run(spark, storage, settings, filter, stages, status).execute(output, report);
      } catch (Exception | Error e) { // Spark throws checked exceptions that it does not declare.
        if (hooks.isShutdownInProgress()) {
          throw new JobException(STOPPED, e);
        }
        String message = String.valueOf(explain(e, storage).getMessage());
        LOG.warn("The run failed: {}", message);
        status.failed(ExitCode.JOB_FAILED, message);
        throw e;
      } finally {
        if (!hooks.isShutdownInProgress()) {
          hooks.removeShutdownHook(onSignal);
        }
      }
    } catch (Exception e) {
      throw explain(e, storage);
    }
  }

  /** Tells a monitor of the output that a run has failed before it could begin. */
  public static void recordRefusal(SparkSession spark, JobSettings settings, JobException cause) {
    if (settings.dryRun()) {
      return;
    }
    try {
      Storage storage = Storage.of(spark.sessionState().newHadoopConf());
      var output = new OutputFolder(storage.locate(settings.output()));
      new StatusFile(storage, output, Instant.now())
          .refused(storage.redact(String.valueOf(cause.getMessage())));
    } catch (IOException | RuntimeException e) {
      cause.addSuppressed(e);
    }
  }

  private static JobException explain(Throwable thrown, Storage storage) {
    for (Throwable cause : ExceptionUtils.getThrowableList(thrown)) {
      if (cause instanceof JobException
          || cause instanceof StoreFault
          || cause instanceof FileFault) {
        return new JobException(storage.redact(String.valueOf(cause.getMessage())), thrown);
      }
    }
    String cause = ExceptionUtils.getRootCause(thrown).toString().lines().findFirst().orElse("");
    String remedy =
        cause.contains("OutOfMemoryError")
            ? "Give Spark more memory, or fewer cores per executor."
            : "Finished work is kept; run the command again, with --verbose for details.";
    return new JobException(storage.redact("The job failed: " + cause + ". " + remedy), thrown);
  }
}
