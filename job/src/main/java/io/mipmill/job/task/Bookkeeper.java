package io.mipmill.job.task;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Journal;
import io.mipmill.job.manifest.Row;
import io.mipmill.job.manifest.Status;
import io.mipmill.job.plan.Work;
import io.mipmill.job.sink.Pictures;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.storage.PendingFile;
import io.mipmill.job.summary.RunSummary.Remark;
import io.mipmill.job.task.Tally.Count;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** Enters the fate of each of a task's sources in the tally, the journal and the failures. */
final class Bookkeeper implements Sink.Receipts, Closeable {
  private final Claim claim;
  private final Map<String, String> fingerprints;
  private final boolean dryRun;
  private final Tally tally;
  private final Journal journal;
  private final String failureFile;
  private @Nullable PendingFile failures;

  Bookkeeper(Claim claim, Map<String, String> fingerprints, boolean dryRun, Tally tally) {
    this.claim = claim;
    this.fingerprints = fingerprints;
    this.dryRun = dryRun;
    this.tally = tally;
    long attempt = TaskContext.get().taskAttemptId();
    journal = new Journal(claim, attempt);
    failureFile = "failures-" + attempt;
  }

  @Override
  public void stored(Pictures.Label label, List<Row.Output> outputs) {
    tally.add(Count.PROCESSED, 1);
    tally.add(Count.WRITTEN, outputs.size());
    tally.addSource(label.info());
    var rows = new Rows(label.work(), label.info());
    for (int i = 0; i < outputs.size(); i++) {
      String size = label.sizes().get(i);
      rows.add(size, Collections.frequency(label.sizes(), size), Status.OK, outputs.get(i), null);
      tally.add(Count.BYTES, outputs.get(i).bytes());
    }
    for (String size : label.work().sizes()) {
      if (!label.sizes().contains(size)) {
        rows.add(size, 1, Status.BLANK, null, null);
      }
    }
    rows.enter();
  }

  @Override
  public void rejected(Pictures.Label label, Reason reason, String message) throws IOException {
    failed(label.work(), reason, message);
  }

  @Override
  public void checkpoint() throws IOException {
    journal.save();
  }

  void failed(Work work, Reason reason, String cause) throws IOException {
    String message = claim.storage().redact(cause);
    tally.addFailure(reason, new Remark(work.item().path(), message));
    if (dryRun) {
      return;
    }
    if (failures == null) {
      failures = claim.storage().create(claim.scratch().resolve(failureFile));
    }
    String line =
        JsonNodeFactory.instance
                .objectNode()
                .put("source", work.item().path())
                .put("reason", reason.label())
                .put("message", message)
                .put("uri", work.item().uri())
            + "\n";
    failures.write(line.getBytes(StandardCharsets.UTF_8));
    var rows = new Rows(work, null);
    for (String size : work.sizes()) {
      rows.add(size, 1, Status.FAILED, null, new Row.Failure(reason, message));
    }
    rows.enter();
  }

  /** Remembers a file that proved to be no image, unless its name belongs to another. */
  void ignored(Work work) {
    tally.add(Count.IGNORED, 1);
    if (!dryRun && !work.sizes().isEmpty()) {
      var rows = new Rows(work, null);
      rows.add("", 1, Status.IGNORED, null, null);
      rows.enter();
    }
  }

  void saveIfDue() throws IOException {
    journal.saveIfDue();
  }

  void finish() throws IOException {
    journal.save();
    if (failures != null) {
      failures.commit();
      tally.addFailureFile(failureFile);
    }
  }

  @Override
  public void close() {
    if (failures != null) {
      failures.close();
    }
  }

  /** The rows of one source. */
  private final class Rows {
    private final Row.Origin origin;
    private final @Nullable SourceInfo info;
    private final List<Row> rows = new ArrayList<>();

    Rows(Work work, @Nullable SourceInfo info) {
      this.origin = Row.Origin.of(work.item());
      this.info = info;
    }

    void add(
        String size,
        int renditions,
        Status status,
        Row.@Nullable Output output,
        Row.@Nullable Failure failure) {
      String fingerprint = fingerprints.getOrDefault(size, "");
      rows.add(
          new Row(
              origin,
              size,
              fingerprint,
              renditions,
              status,
              journal.version(),
              info,
              output,
              failure));
    }

    void enter() {
      journal.add(rows);
    }
  }
}
