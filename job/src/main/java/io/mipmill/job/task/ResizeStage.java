package io.mipmill.job.task;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Resamplers;
import io.mipmill.job.listing.SqlPlanning;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.plan.Census;
import io.mipmill.job.plan.Work;
import io.mipmill.job.plan.WorkPlan;
import io.mipmill.job.plan.WorkTable;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.WorkAndReader;
import io.mipmill.job.summary.JobException;
import io.mipmill.job.summary.Progress;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.StreamSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The stage that does the work. Each task reads, resamples and writes, and hands on only a tally,
 * so image bytes never cross a shuffle.
 */
public record ResizeStage(JobSettings settings, Claim claim, Source source, Sink sink)
    implements Serializable {
  /** From here on, the tallies are merged on executors first. */
  private static final int MANY_TASKS = 1_000;

  private static final int FEW_ROWS = 1_000;

  /** What the stage did, and how many weight tables it had. */
  public record Result(Tally tally, int broadcastTables) {}

  /** Runs the plan. */
  public Result run(Cluster cluster, WorkPlan plan, Progress.Listener listener) {
    SparkSession spark = cluster.spark();
    if (plan.census().count(Census.Count.DUE) == 0) {
      return new Result(cluster.spread(List.of(0)).map(any -> Tally.ofThisJvm()).first(), 0);
    }
    // Reaching a table's rows takes a scan, which a few tables more or less do not repay.
    boolean samples =
        !settings.dryRun()
            && !(settings.scansRows() && plan.census().count(Census.Count.DUE) < FEW_ROWS);
    List<Work> toSample = samples ? plan.census().firstDue() : List.of();
    HeaderSample.Tables built =
        new HeaderSample(source, settings.resampler()).tablesFor(cluster, toSample);
    Broadcast<HeaderSample.Tables> tables = cluster.context().broadcast(built);
    try (var meter = new Meter(spark.sparkContext(), plan.census(), listener)) {
      Meter.Dial dial = meter.dial();
      JavaRDD<Tally> tallies = tallies(plan, tables, dial);
      int tasks = tallies.getNumPartitions();
      Tally tally =
          tasks < MANY_TASKS ? tallies.reduce(Tally::merge) : tallies.treeReduce(Tally::merge);
      meter.finish();
      return new Result(tally, built.value().count());
    } finally {
      if (!spark.sparkContext().isStopped()) {
        tables.destroy(false);
      }
    }
  }

  private JavaRDD<Tally> tallies(
      WorkPlan plan, Broadcast<HeaderSample.Tables> tables, Meter.Dial dial) {
    Dataset<Row> work = plan.tasks().get();
    Optional<JavaRDD<WorkAndReader>> scanned =
        settings.dryRun() || !settings.scansRows()
            ? Optional.empty()
            : source.scan(SqlPlanning.relistable(work).map(WorkTable::decode));
    if (scanned.isPresent()) {
      int tasks = scanned.get().getNumPartitions();
      return scanned
          .get()
          .mapPartitions(
              rows -> List.of(runTask(new Fetcher(rows), tables.value(), dial, tasks)).iterator());
    }
    int tasks = plan.taskCount();
    boolean containers = settings.read() == ReadMode.ARCHIVES || settings.scansRows();
    MapPartitionsFunction<Row, Tally> task =
        rows -> {
          Iterator<Work> batch =
              StreamSupport.stream(
                      Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
                  .map(WorkTable::decode)
                  .iterator();
          var fetcher = new Fetcher(batch, source.open(), containers, settings.dryRun());
          return List.of(runTask(fetcher, tables.value(), dial, tasks)).iterator();
        };
    // A tally is no table. Catalyst removes its encoder, since it leaves the plan as an object.
    return SqlPlanning.relistable(
        work.mapPartitions(task, Encoders.javaSerialization(Tally.class)));
  }

  private Tally runTask(Fetcher fetcher, HeaderSample.Tables tables, Meter.Dial dial, int tasks)
      throws IOException {
    Optional<String> missing = settings.resampler().missingEncoder();
    if (missing.isPresent()) {
      throw new JobException(missing.get());
    }
    Tally tally = Tally.ofThisJvm();
    try (var books = new Bookkeeper(claim, settings, tally);
        fetcher;
        Sink.Writer writer = sink.open(books);
        var loop = new TaskLoop(settings, claim, tables.value(), writer, books, tally);
        Source.Reader headers = settings.dryRun() && !settings.scansRows() ? source.open() : null) {
      int previews = Previews.quota(TaskContext.getPartitionId(), tasks);
      loop.run(
          fetcher,
          dial,
          previews,
          headers == null ? null : new HeaderForecast(new Resamplers(settings), headers));
    }
    return tally;
  }
}
