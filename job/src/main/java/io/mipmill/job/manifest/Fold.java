package io.mipmill.job.manifest;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Folds the journals into the manifest and the ledger, family by family. */
public record Fold(Cluster cluster, Claim claim, Retention retention) {
  /** Folds, condemns the outputs that have lost their use, and returns whether there are any. */
  public boolean condemning(Manifest manifest, Listing sources) throws IOException {
    return buckets(manifest).write(judged(manifest, sources)) > 0;
  }

  /** Returns the number of outputs that pruning would delete, and writes nothing. */
  public long countPruned(Manifest manifest, Listing sources) {
    return judged(manifest, sources).filter(row -> row.status() == Status.PRUNED).count();
  }

  /** Drops the rows of condemned outputs, once those are deleted. */
  public void forgetCondemned(Manifest manifest) throws IOException {
    Retention rules = retention;
    buckets(manifest)
        .write(
            families(manifest)
                .flatMap(family -> Settlement.of(family, rules.mode()).iterator())
                .filter(row -> !row.status().isCondemned()));
  }

  /** Each partition is a bucket. */
  private JavaRDD<Row> judged(Manifest manifest, Listing sources) {
    Retention rules = retention;
    if (!rules.prune()) {
      return families(manifest).flatMap(family -> judge(rules, family, List.of()));
    }
    return keyed(manifest)
        .cogroup(sources.items().mapToPair(Fold::listed), buckets(manifest).count())
        .flatMap(family -> judge(rules, family._2()._1(), family._2()._2()));
  }

  private static Tuple2<String, String> listed(Item item) {
    // A lost executor makes Spark list again, and that listing may be worse than the first.
    if (item.body() instanceof Body.Gap gap) {
      throw new JobException("Nothing is pruned, since a listing failed: " + gap.message());
    }
    return new Tuple2<>(Family.of(item.path()), item.path());
  }

  private static Iterator<Row> judge(Retention rules, Iterable<Row> rows, Iterable<String> paths) {
    Set<String> listed = new HashSet<>();
    paths.forEach(listed::add);
    return rules.apply(Settlement.of(rows, rules.mode()), listed).iterator();
  }

  private JavaRDD<Iterable<Row>> families(Manifest manifest) {
    int buckets = buckets(manifest).count();
    return buckets > 1
        ? keyed(manifest).groupByKey(buckets).values()
        : manifest.rows(cluster).coalesce(1).mapPartitions(Fold::groupInMemory);
  }

  private static Iterator<Iterable<Row>> groupInMemory(Iterator<Row> rows) {
    Map<String, List<Row>> families = new TreeMap<>();
    rows.forEachRemaining(
        row ->
            families.computeIfAbsent(Family.of(row.source()), key -> new ArrayList<>()).add(row));
    return List.<Iterable<Row>>copyOf(families.values()).iterator();
  }

  private JavaPairRDD<String, Row> keyed(Manifest manifest) {
    return manifest.rows(cluster).keyBy(row -> Family.of(row.source()));
  }

  private Buckets buckets(Manifest manifest) {
    return new Buckets(cluster, claim, manifest);
  }
}
