package io.mipmill.job;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.Row;
import io.mipmill.job.manifest.Status;
import io.mipmill.job.overlap.Requests;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Glob;
import io.mipmill.job.storage.InputRoot;
import io.mipmill.job.storage.Location;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/** The files of the output folder: which exist, and the deletion of those that must go. */
record Outputs(Cluster cluster, Claim claim, WriteMode write, Sink sink, String sizeFolders) {
  /** Lists the files of the configured sizes. */
  Listing list() throws IOException {
    Optional<Entry> top = claim.storage().stat(claim.folder().root());
    Glob glob = Glob.of(sink.outputs(sizeFolders));
    List<InputRoot> roots = top.map(entry -> new InputRoot(entry, glob)).stream().toList();
    return new Tree(cluster, claim.storage(), roots, claim.folder().own(""))
        .list(file -> !(file.body() instanceof Body.Gap));
  }

  /** Deletes what the manifest condemns, and returns how many pictures pruning took. */
  long discardCondemned(Manifest manifest) {
    Sink target = sink;
    // Rewriting a shard takes room on local disk, so a task does one at a time.
    boolean together = write == WriteMode.FILES && !claim.folder().root().isLocal();
    return byOutput(manifest)
        .filter(pair -> pair._2().status().isCondemned())
        .groupByKey(Math.max(cluster.cores(), cluster.partitionsFor(manifest.estimatedRows())))
        .mapPartitions(
            outputs ->
                new Requests<>(outputs, any -> together, one -> discard(target, one._1(), one._2()))
                    .closedWithTask())
        .fold(0L, Long::sum);
  }

  private static long discard(Sink sink, String output, Iterable<Row> rows) throws IOException {
    if (("/" + output + "/").contains("/../")) {
      throw new JobException("The manifest names '" + output + "', outside the output folder.");
    }
    Set<String> sources = new HashSet<>();
    long pruned = 0;
    for (Row row : rows) {
      sources.add(row.source());
      pruned += row.status() == Status.PRUNED ? 1 : 0;
    }
    sink.discard(output, sources);
    return pruned;
  }

  /** Deletes the shards that a killed task stored but did not record; their samples are redone. */
  void discardUnrecordedShards() throws IOException {
    Claim owner = claim;
    Manifest manifest = claim.manifest();
    try (Listing shards = list()) {
      shards
          .items()
          .keyBy(Item::path)
          .subtractByKey(
              byOutput(manifest).keys().distinct().mapToPair(path -> new Tuple2<>(path, true)))
          .values()
          .foreachPartition(orphans -> delete(owner, orphans));
    }
  }

  private static void delete(Claim claim, Iterator<Item> files) throws IOException {
    while (files.hasNext()) {
      Location file = files.next().file().location();
      claim.verify();
      claim.storage().delete(file);
    }
  }

  private JavaPairRDD<String, Row> byOutput(Manifest manifest) {
    return manifest
        .rows(cluster)
        .filter(row -> row.output() != null)
        .keyBy(row -> Objects.requireNonNull(row.output()).path());
  }
}
