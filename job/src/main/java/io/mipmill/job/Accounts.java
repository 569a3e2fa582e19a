package io.mipmill.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.mipmill.job.manifest.Claim;
import io.mipmill.job.plan.Census;
import io.mipmill.job.plan.WorkPlan;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.PendingFile;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.summary.SummaryJson;
import io.mipmill.job.task.ResizeStage;
import io.mipmill.job.task.Tally;
import io.mipmill.job.task.Tally.Count;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sums a run up, and writes that down in the output folder. */
record Accounts(
    JobSettings settings,
    Places places,
    Stages stages,
    WorkPlan plan,
    ResizeStage.Result result,
    Deletions.Counts deleted,
    RunSummary.@Nullable Duplicates duplicates) {

  RunSummary summary() {
    Tally tally = result.tally();
    var sources =
        new RunSummary.Sources(
            tally.count(Count.PROCESSED),
            tally.count(Count.UNCHANGED) + plan.uncounted(Census.Count.UNCHANGED),
            tally.count(Count.IGNORED) + plan.uncounted(Census.Count.IGNORED),
            tally.count(Count.FAILED));
    List<RunSummary.Stage> times = stages.end();
    return new RunSummary(
        stages.started(),
        places.inputNames(),
        places.output().root().toString(),
        List.copyOf(settings.fingerprints().keySet()),
        sources,
        new RunSummary.Outputs(
            tally.count(Count.WRITTEN),
            tally.count(Count.BYTES),
            deleted.pruned(),
            deleted.replaced(),
            deleted.abandoned()),
        new RunSummary.Tables(
            result.broadcastTables(),
            tally.count(Count.TABLE_HITS),
            tally.count(Count.TABLE_MISSES)),
        tally.kernel(),
        tally.jpegDecoder(),
        tally.jpegReducer(),
        stages.seconds(),
        times,
        tally.formats(),
        tally.megapixels(),
        tally.failures(),
        tally.warnings(),
        tally.count(Count.WARNINGS),
        stages.notices(),
        tally.previews(),
        !settings.maxFailures().allows(sources.failed(), sources.found() - sources.ignored()),
        tally.count(Count.LEFT_OUT) + plan.census().count(Census.Count.LEFT_OUT),
        duplicates);
  }

  /** The summary goes last: whoever sees it can rely on the rest. */
  RunSummary publish(Claim claim, Function<RunSummary, String> report) throws IOException {
    claim.verify();
    joinFailures(claim);
    RunSummary summary = summary();
    Storage storage = claim.storage();
    storage.put(claim.folder().own("report.html"), report.apply(summary).getBytes(UTF_8));
    storage.put(claim.folder().own("summary.json"), SummaryJson.of(summary).getBytes(UTF_8));
    return summary;
  }

  /** Streams the tasks' parts into one file, so that the driver never holds them. */
  private void joinFailures(Claim claim) throws IOException {
    Storage storage = claim.storage();
    try (PendingFile all = storage.create(claim.folder().own("failures.jsonl"))) {
      for (String name : result.tally().failureFiles()) {
        Location part = claim.scratch().resolve(name);
        Entry entry =
            storage
                .stat(part)
                .orElseThrow(
                    () ->
                        new JobException(
                            "The driver cannot see "
                                + part
                                + ", which an executor wrote. Choose"
                                + " an --output that all machines share."));
        try (InputStream in = storage.open(entry)) {
          in.transferTo(all);
        }
      }
      all.commit();
    }
  }
}
