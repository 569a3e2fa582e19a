package io.mipmill.job;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Fold;
import io.mipmill.job.manifest.FolderState;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.manifest.Retention;
import io.mipmill.job.manifest.RunScope;
import io.mipmill.job.manifest.Ticket;
import io.mipmill.job.manifest.Transaction;
import io.mipmill.job.plan.Census;
import io.mipmill.job.plan.Comparison;
import io.mipmill.job.plan.WorkPlan;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.sink.FormatOneShards;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.source.Source;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.InputRoot;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.table.Sources;
import io.mipmill.job.task.ResizeStage;
import io.mipmill.job.task.Tally;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One run, stage by stage: list, compare with the manifest, resize, record, delete, report. */
final class Run {
  private final SparkSession spark;
  private final Storage storage;
  private final JobSettings settings;
  private final PathFilter filter;
  private final Stages stages;
  private final StatusFile status;
  private final Cluster cluster;

  Run(
      SparkSession spark,
      Storage storage,
      JobSettings settings,
      PathFilter filter,
      Stages stages,
      StatusFile status) {
    this.spark = spark;
    this.storage = storage;
    this.settings = settings;
    this.filter = filter;
    this.stages = stages;
    this.status = status;
    cluster = Cluster.of(spark);
  }

  RunSummary execute(OutputFolder output, Function<RunSummary, String> report) throws IOException {
    stages.begin("list");
    FolderState state = FolderState.read(storage, output, settings.write());
    Ticket ticket = Ticket.draw(storage, output, state);
    if (!settings.dryRun()) {
      status.begin(state);
    }
    state.requireWriteMode(storage, output, settings.write());
    Places places = Places.resolve(storage, settings, output);
    if (settings.cacheControl() != null && !storage.setsHeaders(output.root())) {
      stages.notice("--cache-control has no effect: only s3a:// outputs have that header.");
    }
    Tree tree =
        Tree.ofInputs(cluster, storage, places.inputs(), output.root(), settings.systemFolders());
    try (Listing files = sourceFor(Claim.none(storage, output)).files(tree)) {
      requireSomething(places, files);
      files.leftOut().notices().forEach(stages::notice);
      if (settings.dryRun()) {
        return work(places, Transaction.readOnly(cluster, storage, output), files).summary();
      }
      Transaction transaction = Transaction.claim(cluster, storage, output, ticket);
      Claim claim = transaction.claim();
      try {
        status.claimed(transaction);
        transaction.begin(ticket, state, settings.write(), places.inputNames());
        if (!transaction.isUndisturbed()) {
          status.running();
        }
        RunSummary summary = work(places, transaction, files).publish(claim, report);
        List<Entry> log = transaction.finish();
        status.done(summary.exitCode(), summary.verdict());
        transaction.sweep(log);
        return summary;
      } catch (Exception e) {
        throw afterFailure(transaction, e);
      }
    }
  }

  /** Whatever a run trips over after it has lost the folder, the loss is the cause to report. */
  private IOException afterFailure(Transaction transaction, Exception failure) {
    Claim claim = transaction.claim();
    cluster.awaitCancelledTasks();
    boolean lost = false;
    try {
      lost = !transaction.isHeld();
      claim.tidy();
    } catch (IOException | RuntimeException e) {
      failure.addSuppressed(e);
    }
    return lost ? new IOException(claim.lost().initCause(failure)) : new IOException(failure);
  }

  private Source sourceFor(Claim claim) {
    return Sources.of(spark, settings, claim, filter, stages::notice);
  }

  private Accounts work(Places places, Transaction transaction, Listing files) throws IOException {
    Claim claim = transaction.claim();
    transaction.relocate(places.relocation(storage, transaction.inputs(), stages::notice));
    Source source = sourceFor(claim);
    Sink sink = Sink.of(settings, claim);
    var guard = new PruneGuard(settings, places.inputNames());
    var scope = new RunScope(places.inputNames(), filter, files.leftOut(), settings.naming());
    try (Listing sources = source.items(files)) {
      sources.notices().forEach(stages::notice);
      noteUselessIncludes(sources);
      var retention =
          new Retention(
              settings.write(),
              scope,
              Set.copyOf(settings.fingerprints().keySet()),
              mayPrune(transaction, guard, sources, source),
              places.inputsInside());
      stages.begin("compare");
      WorkPlan plan;
      ResizeStage.Result result;
      Manifest manifest;
      try (Listing outputs = places.listOutputs(cluster, storage, sink)) {
        manifest = transaction.manifest();
        if (manifest.unannouncedSince() > 0 && settings.write().isPacked() && !claim.isNone()) {
          new FormatOneShards(cluster, claim).announce(manifest, sources, outputs);
          manifest = transaction.manifest();
        }
        var comparison = new Comparison(claim, settings, retention, manifest);
        plan = WorkPlan.of(cluster, comparison, sources, manifest, outputs);
        guard.check(plan.census());
        guard.requireRealImages(plan.census(), sources, source);
        if (plan.census().count(Census.Count.IN_THE_WAY) > 0) {
          new SourceGuard(claim).check(sources, outputs);
        }
        noteWhatIsAtStake(plan.census());
        stages.begin("resize");
        result =
            new ResizeStage(settings, claim, source, sink).run(cluster, plan, stages.listener());
      }
      result.tally().fallbacks().forEach(stages::notice);
      requireAccess(result.tally(), plan);
      var deletions = new Deletions(cluster, transaction, sink);
      if (settings.dryRun()) {
        return new Accounts(
            settings, places, stages, plan, result, foresee(deletions, plan, result.tally()), null);
      }
      // With nothing due, no task has written a journal.
      boolean isIdle = plan.census().count(Census.Count.DUE) == 0 && transaction.isUndisturbed();
      Manifest recorded =
          record(
              transaction,
              isIdle ? manifest : transaction.manifest(),
              retention,
              sources,
              plan.census());
      Deletions.Counts deleted = delete(deletions, recorded);
      return new Accounts(
          settings,
          places,
          stages,
          plan,
          result,
          deleted,
          duplicates(transaction, sources, source));
    }
  }

  private RunSummary.@Nullable Duplicates duplicates(
      Transaction transaction, Listing sources, Source source) throws IOException {
    Integer bits = settings.duplicates();
    if (bits == null) {
      return null;
    }
    stages.begin("duplicates");
    return new DuplicateSearch(cluster, transaction.claim(), bits)
        .run(transaction.manifest(), sources, source, stages::notice);
  }

  /** Folds the journals into new records, commits those, and returns them. */
  private Manifest record(
      Transaction transaction,
      Manifest manifest,
      Retention retention,
      Listing sources,
      Census census)
      throws IOException {
    if (manifest.isFolded(transaction.claim().run()) && census.count(Census.Count.REJUDGED) == 0) {
      return manifest;
    }
    stages.begin("record");
    Fold.Result folded =
        new Fold(cluster, transaction.claim())
            .of(manifest, retention, retention.prune() ? sources : null);
    // Only now is it known which outputs a change of format has superseded.
    new PruneGuard(settings, retention.scope().inputs()).checkLimit(folded.pruned(), census);
    transaction.commit(manifest, folded);
    return transaction.manifest();
  }

  /**
   * The manifest disowns an output before it is deleted, so a crash between the two is harmless.
   */
  private Deletions.Counts delete(Deletions deletions, Manifest recorded) throws IOException {
    Transaction transaction = deletions.transaction();
    Manifest manifest = recorded;
    if (!manifest.hasCondemned() && !manifest.hasAnnounced()) {
      transaction.publish();
      return Deletions.Counts.NONE;
    }
    stages.begin("delete");
    if (manifest.hasCondemned() && settings.write().isPacked()) {
      deletions.moveSurvivors(settings.write());
      manifest = transaction.manifest();
    }
    transaction.publish();
    Deletions.Counts counts = deletions.carryOut(manifest);
    transaction.tidied();
    return counts;
  }

  private static Deletions.Counts foresee(Deletions deletions, WorkPlan plan, Tally tally) {
    Manifest manifest = deletions.transaction().manifest();
    return new Deletions.Counts(
        plan.census().count(Census.Count.PRUNED) + tally.count(Tally.Count.SUPERSEDED),
        plan.census().count(Census.Count.REPLACED),
        manifest.hasAnnounced() ? deletions.carryOut(manifest).abandoned() : 0);
  }

  private void requireSomething(Places places, Listing listing) {
    for (InputRoot input : places.inputs()) {
      String name = Tree.nameOf(input);
      if (listing.hasAnyOf(name)) {
        continue;
      }
      if (settings.prune()) {
        throw new PruneGuard(settings, places.inputNames()).noImage(name);
      }
      if (input.glob() != null) {
        throw new JobException("The input " + name + " does not exist, and matches no file.");
      }
    }
  }

  private boolean mayPrune(
      Transaction transaction, PruneGuard guard, Listing sources, Source source)
      throws IOException {
    if (!settings.prune()) {
      return false;
    }
    if (transaction.overlapped()) {
      stages.notice(
          "Nothing was pruned, since another run wrote to the output while this one listed its input.");
      return false;
    }
    if (!sources.isComplete()) {
      stages.notice(
          "Nothing was pruned, since part of the input could not be listed. Mend it or leave it"
              + " out with --exclude; failures.jsonl names it.");
      return false;
    }
    guard.requireImages(sources, source);
    return true;
  }

  private void noteUselessIncludes(Listing sources) {
    for (String glob : settings.include()) {
      PathFilter alone = PathFilter.of(List.of(glob), List.of());
      if (sources.first(item -> alone.accepts(item.path()), 1).isEmpty()) {
        stages.notice("--include '" + glob + "' matches no source.");
      }
    }
  }

  private void noteWhatIsAtStake(Census census) {
    long unknown = census.count(Census.Count.UNKNOWN);
    if (unknown > 0) {
      stages.notice(
          "The output has %s of unknown origin, such as %s. mipmill deletes no such file, %s."
              .formatted(
                  unknown + (unknown == 1 ? " file" : " files"),
                  census.firstUnknown(),
                  settings.write().isPacked()
                      ? "so a sample may be there twice"
                      : "but a picture of the same name replaces it"));
    }
    long unlabelled = census.count(Census.Count.UNLABELLED);
    if (unlabelled > 0) {
      stages.notice(
          "mipmill 1.0 wrote %d samples without labels that lie beside their images. --force adds them."
              .formatted(unlabelled));
    }
    long dropped = census.count(Census.Count.DROPPED);
    if (dropped > 0) {
      stages.notice(
          "Samples that are made anew have only this command's sizes, and lose %d pictures of others."
              .formatted(dropped));
    }
  }

  /** One closed file is that file's fault. If all are closed, the job has the wrong rights. */
  private static void requireAccess(Tally tally, WorkPlan plan) {
    long denied = tally.count(Tally.Count.DENIED);
    long others =
        tally.count(Tally.Count.PROCESSED)
            + tally.count(Tally.Count.UNCHANGED)
            + plan.uncounted(Census.Count.UNCHANGED);
    if (denied > 0 && denied == tally.count(Tally.Count.FAILED) && others == 0) {
      throw new JobException(
          "Access to every source was denied. Give this user the right to read the input. First: "
              + tally.failures().get(0).sample().get(0).message());
    }
  }
}
