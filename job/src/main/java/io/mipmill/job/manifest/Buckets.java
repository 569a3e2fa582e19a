package io.mipmill.job.manifest;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.overlap.Requests;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Writes the manifest and the ledger anew. Families are hashed into buckets, and each bucket is one
 * file that is replaced in one step. No file is deleted until all buckets are written, so no row is
 * ever lost, even where renaming is not atomic.
 *
 * @param old the files that the rows come from
 */
record Buckets(Cluster cluster, Claim claim, Manifest old) {
  private static final long ROWS_PER_BUCKET = 100_000;
  private static final int MOST_DELETED_BY_DRIVER = 500;
  private static final Pattern NAME = Pattern.compile("part-\\d+-of-(\\d{1,9})\\.parquet");

  /** A power of two that never shrinks, so that the files seldom change their names. */
  int count() {
    int buckets = 1;
    for (Entry file : old.files()) {
      Matcher name = NAME.matcher(file.location().name());
      if (name.matches()) {
        buckets = Math.max(buckets, Integer.parseInt(name.group(1)));
      }
    }
    while (buckets * ROWS_PER_BUCKET < old.estimatedRows()) {
      buckets *= 2;
    }
    return buckets;
  }

  /** Takes a partition per bucket, and returns the number of condemned rows. */
  long write(JavaRDD<Row> rows) throws IOException {
    Claim owner = claim;
    String suffix = "-of-%05d.parquet".formatted(count());
    long condemned =
        rows.mapPartitions(bucket -> List.of(writeOne(owner, suffix, bucket)).iterator())
            .reduce(Long::sum);
    claim.verify();
    List<String> spent =
        old.files().stream()
            .map(file -> file.location().toString())
            .filter(uri -> !uri.endsWith(suffix))
            .toList();
    if (claim.folder().root().isLocal() || spent.size() <= MOST_DELETED_BY_DRIVER) {
      delete(claim.storage(), spent.iterator());
    } else {
      cluster.spread(spent).foreachPartition(uris -> delete(owner.storage(), uris));
    }
    claim.storage().deleteIfEmpty(claim.folder().journal());
    claim.storage().deleteIfEmpty(claim.folder().ledger());
    return condemned;
  }

  private static long writeOne(Claim claim, String suffix, Iterator<Row> rows) throws IOException {
    var manifest = new RowFile();
    @Nullable RowFile ledger = null;
    long condemned = 0;
    while (rows.hasNext()) {
      Row row = rows.next();
      if (row.status().isPublic()) {
        manifest.add(row);
      } else {
        ledger = ledger == null ? new RowFile() : ledger;
        ledger.add(row);
        condemned += row.status().isCondemned() ? 1 : 0;
      }
    }
    String name = "part-%05d%s".formatted(TaskContext.getPartitionId(), suffix);
    claim.verify();
    // Rows only ever move from the manifest to the ledger, so this order loses none.
    if (ledger != null) {
      ledger.put(claim.storage(), claim.folder().ledger().resolve(name));
    }
    manifest.put(claim.storage(), claim.folder().manifest().resolve(name));
    if (ledger == null) {
      claim.storage().delete(claim.folder().ledger().resolve(name));
    }
    return condemned;
  }

  private static void delete(Storage storage, Iterator<String> uris) {
    new Requests<String, String>(
            uris,
            uri -> !Location.parse(uri).isLocal(),
            uri -> {
              storage.delete(Location.parse(uri));
              return uri;
            })
        .drain(deleted -> {});
  }
}
