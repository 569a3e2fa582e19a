package io.mipmill.job;

import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.summary.JobException;
import io.mipmill.job.summary.Progress;
import io.mipmill.job.summary.RunSummary;
import java.util.function.Function;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.SparkSession;

/** Runs the whole job on a session that it leaves as it found it. */
public final class Runner {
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
    try (var stages = new Stages(spark.sparkContext(), listener)) {
      Storage storage = Storage.of(spark.sessionState().newHadoopConf());
      try {
        return new Run(spark, settings, filter, Places.resolve(storage, settings), stages)
            .execute(storage, report);
      } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
        throw explain(e, storage);
      }
    }
  }

  private static JobException explain(Exception thrown, Storage storage) {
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
