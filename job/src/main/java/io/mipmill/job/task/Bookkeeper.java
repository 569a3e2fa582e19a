package io.mipmill.job.task;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.mipmill.core.result.FactColumn;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.listing.Resamplers;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Journal;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.RowStatus;
import io.mipmill.job.plan.Work;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.sink.Pictures;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.PendingFile;
import io.mipmill.job.summary.RunSummary.Remark;
import io.mipmill.job.task.Tally.Count;
import io.mipmill.job.version.Version;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Enters the fate of each of a task's sources in the tally, the journal and the failures. */
final class Bookkeeper implements Sink.Receipts, Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Bookkeeper.class);

  private final Claim claim;
  private final Resamplers resamplers;
  private final String selection;
  private final Set<String> described;
  private final String naming;
  private final boolean dryRun;
  private final Tally tally;
  private final Journal journal;
  private final String failureFile;
  private @Nullable PendingFile failures;

  Bookkeeper(Claim claim, JobSettings settings, Tally tally) {
    this.claim = claim;
    this.resamplers = new Resamplers(settings);
    this.selection = settings.resampler().selection();
    this.described =
        settings.resampler().factColumns().stream()
            .map(FactColumn::name)
            .collect(Collectors.toUnmodifiableSet());
    this.naming = settings.naming();
    this.dryRun = settings.dryRun();
    this.tally = tally;
    long attempt = TaskContext.get().taskAttemptId();
    journal = new Journal(claim, attempt);
    failureFile = "failures-" + attempt;
  }

  @Override
  public Location announce(List<Sink.Outputs> upcoming) throws IOException {
    return journal.announce(upcoming.stream().flatMap(each -> rowsOf(each).rows.stream()).toList());
  }

  @Override
  public void stored(Sink.Outputs stored) {
    Pictures.Label label = stored.label();
    tally.add(Count.PROCESSED, 1);
    List<ManifestRow.Output> pyramids = label.pyramids().outputs();
    tally.add(Count.WRITTEN, stored.outputs().size() + pyramids.size());
    tally.addSource(label.info());
    stored.outputs().forEach(output -> tally.add(Count.BYTES, output.bytes()));
    Rows rows = rowsOf(stored);
    for (ManifestRow.Output pyramid : pyramids) {
      tally.add(Count.BYTES, pyramid.bytes());
      rows.add(pyramid.name(), 1, RowStatus.OK, pyramid, null);
    }
    label.pyramids().announcements().forEach(journal::kept);
    for (String size : label.work().sizes()) {
      if (!label.sizes().contains(size)
          && pyramids.stream().noneMatch(p -> p.name().equals(size))) {
        rows.add(size, 1, RowStatus.BLANK, null, null);
      }
    }
    rows.renew(label.work().renewed());
    rows.enter();
  }

  private Rows rowsOf(Sink.Outputs made) {
    Pictures.Label label = made.label();
    var rows =
        new Rows(label.work(), label.info(), new ManifestRow.Facts(described, label.facts()));
    for (int i = 0; i < made.outputs().size(); i++) {
      String size = label.sizes().get(i);
      int renditions = Collections.frequency(label.sizes(), size);
      rows.add(size, renditions, RowStatus.OK, made.outputs().get(i), null);
    }
    return rows;
  }

  @Override
  public void kept(Location announcement) {
    journal.kept(announcement);
  }

  void unchanged(Work work) {
    tally.add(Count.UNCHANGED, 1);
    if (!dryRun && !work.renewed().isEmpty()) {
      var rows = new Rows(work);
      rows.renew(work.renewed());
      rows.enter();
    }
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
    if (reason.isLeftOut()) {
      tally.add(Count.IGNORED, 1);
      tally.add(Count.LEFT_OUT, 1);
      enterAll(work, RowStatus.LEFT_OUT, new ManifestRow.Failure(reason, message));
      return;
    }
    tally.addFailure(reason, new Remark(work.item().path(), message));
    LOG.info("{} failed as {}: {}", work.item().path(), reason.label(), message);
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
    enterAll(work, RowStatus.FAILED, new ManifestRow.Failure(reason, message));
  }

  private void enterAll(Work work, RowStatus status, ManifestRow.Failure why) {
    var rows = new Rows(work);
    for (String size : work.sizes()) {
      rows.add(size, 1, status, null, why);
    }
    rows.enter();
  }

  /** Remembers a file that proved to be no image, unless its name belongs to another. */
  void ignored(Work work) {
    tally.add(Count.IGNORED, 1);
    if (!dryRun && !work.sizes().isEmpty()) {
      var rows = new Rows(work);
      rows.add("", 1, RowStatus.IGNORED, null, null);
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
    private final ManifestRow.Origin origin;
    private final @Nullable SourceInfo info;
    private final ManifestRow.Facts facts;
    private final List<ManifestRow> rows = new ArrayList<>();

    Rows(Work work) {
      this(work, null, ManifestRow.Facts.NONE);
    }

    Rows(Work work, @Nullable SourceInfo info, ManifestRow.Facts facts) {
      this.facts = facts;
      this.origin = ManifestRow.Origin.of(work.item(), naming);
      this.info = info;
    }

    void add(
        String size,
        int renditions,
        RowStatus status,
        ManifestRow.@Nullable Output output,
        ManifestRow.@Nullable Failure failure) {
      String fingerprint =
          status == RowStatus.LEFT_OUT
              ? selection
              : resamplers.fingerprints(origin.path()).getOrDefault(size, "");
      rows.add(
          new ManifestRow(
              origin,
              size,
              fingerprint,
              renditions,
              status,
              journal.version(),
              Version.current(),
              info,
              facts,
              output,
              failure));
    }

    void renew(List<ManifestRow> earlier) {
      earlier.forEach(
          row -> rows.add(row.renewed(origin, journal.version(), facts.over(row.facts()))));
    }

    void enter() {
      journal.add(rows);
    }
  }
}
