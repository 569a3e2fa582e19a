package io.mipmill.job;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Fold;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.Retention;
import io.mipmill.job.manifest.Scope;
import io.mipmill.job.manifest.State;
import io.mipmill.job.plan.Comparison;
import io.mipmill.job.plan.Plan;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.source.Source;
import io.mipmill.job.storage.InputRoot;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.table.Sources;
import io.mipmill.job.task.Resize;
import io.mipmill.job.task.Tally;
import java.io.IOException;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/** One run, stage by stage: list, compare with the manifest, resize, record, report. */
final class Run {
  private final SparkSession spark;
  private final JobSettings settings;
  private final Places places;
  private final Stages stages;
  private final Cluster cluster;
  private final Scope scope;

  Run(SparkSession spark, JobSettings settings, PathFilter filter, Places places, Stages stages) {
    this.spark = spark;
    this.settings = settings;
    this.places = places;
    this.stages = stages;
    cluster = Cluster.of(spark);
    scope = new Scope(places.inputNames(), filter);
  }

  RunSummary execute(Storage storage, Function<RunSummary, String> report) throws IOException {
    stages.begin("list");
    State state = State.check(storage, places.output(), settings.write());
    Claim unclaimed = Claim.none(storage, places.output());
    var tree = new Tree(cluster, storage, places.inputs(), places.output().root());
    try (Listing files =
        Sources.of(spark, settings, unclaimed, scope.filter(), stages::notice).files(tree)) {
      requireSomething(files);
      if (settings.dryRun()) {
        return work(unclaimed, files).summary();
      }
      Claim claim = Claim.take(storage, places.output(), state);
      try {
        RunSummary summary = work(claim, files).publish(claim, report);
        claim.release();
        return summary;
      } catch (Exception e) {
        cluster.awaitCancelledTasks();
        // The marker stays, and tells the next run that there is something to finish.
        claim.tidyAfter(e);
        throw e;
      }
    }
  }

  private Accounts work(Claim claim, Listing files) throws IOException {
    Source source = Sources.of(spark, settings, claim, scope.filter(), stages::notice);
    Sink sink = Sink.of(settings, claim);
    var outputs = new Outputs(cluster, claim, settings.write(), sink, places.sizeFolders());
    try (Listing sources = source.items(files)) {
      boolean prune = mayPrune(sources);
      stages.begin("compare");
      Manifest manifest = claim.manifest();
      var comparison =
          new Comparison(claim.storage(), settings, scope, manifest.firstUnfinishedRun());
      Plan plan;
      Resize.Result result;
      try (Listing existing = manifest.isEmpty() ? null : outputs.list()) {
        plan =
            existing == null
                ? Plan.fresh(cluster, comparison, sources)
                : Plan.incremental(cluster, comparison, sources, manifest, existing);
        stages.begin("resize");
        result =
            new Resize(settings, claim, source, sink).run(spark, cluster, plan, stages.listener());
      }
      result.tally().fallbacks().forEach(stages::notice);
      requireAccess(result.tally(), plan);
      long pruned = record(claim, sources, outputs, prune);
      return new Accounts(settings, places, stages, plan, result, pruned);
    }
  }

  /** Brings the manifest up to date, deletes what must go, and returns how much was pruned. */
  private long record(Claim claim, Listing sources, Outputs outputs, boolean prune)
      throws IOException {
    Set<String> sizes = Set.copyOf(settings.fingerprints().keySet());
    var fold = new Fold(cluster, claim, new Retention(settings.write(), scope, sizes, prune));
    Manifest manifest = claim.manifest();
    if (settings.dryRun()) {
      return prune ? fold.countPruned(manifest, sources) : 0;
    }
    if (!prune && !claim.tookOver() && manifest.isFolded()) {
      return 0;
    }
    stages.begin("record");
    long pruned = 0;
    // The manifest disowns an output before it is deleted, so a crash between the two is harmless.
    if (fold.condemning(manifest, sources)) {
      stages.begin("delete");
      Manifest folded = claim.manifest();
      pruned = outputs.discardCondemned(folded);
      fold.forgetCondemned(folded);
    }
    if (settings.write() != WriteMode.FILES) {
      outputs.discardUnrecordedShards();
    }
    return pruned;
  }

  private void requireSomething(Listing listing) {
    for (InputRoot input : places.inputs()) {
      String name = Tree.nameOf(input);
      if (listing.hasAnyOf(name)) {
        continue;
      }
      if (settings.prune()) {
        throw new JobException(
            "Refusing to prune: the input "
                + name
                + " is empty, so all its outputs would be deleted. Check the path and its mount.");
      }
      if (input.glob() != null) {
        throw new JobException("The input " + name + " does not exist, and matches no file.");
      }
    }
  }

  private boolean mayPrune(Listing sources) {
    if (!settings.prune()) {
      return false;
    }
    requireSomething(sources);
    if (!sources.isComplete()) {
      stages.notice(
          "Nothing was pruned, since part of the input could not be listed. Mend it or leave it"
              + " out with --exclude; failures.jsonl names it.");
    }
    return sources.isComplete();
  }

  /** One closed file is that file's fault. If all are closed, the job has the wrong rights. */
  private static void requireAccess(Tally tally, Plan plan) {
    long denied = tally.count(Tally.Count.DENIED);
    long others = tally.count(Tally.Count.PROCESSED) + tally.count(Tally.Count.UNCHANGED);
    if (denied > 0 && denied == tally.count(Tally.Count.FAILED) && others + plan.unchanged() == 0) {
      throw new JobException(
          "Access to every source was denied. Give this user the right to read the input. First: "
              + tally.failures().get(0).sample().get(0).message());
    }
  }
}
