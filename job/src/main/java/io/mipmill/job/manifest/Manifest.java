package io.mipmill.job.manifest;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.overlap.Requests;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/**
 * The files that held an output folder's rows at one moment: the public manifest, the ledger of
 * what only mipmill needs to know, and journals that are not yet folded into the two.
 */
public record Manifest(Storage storage, OutputFolder folder, List<Entry> files) {
  private static final long BYTES_PER_ROW = 60;
  private static final long LARGEST_READ_AHEAD = 64 << 10;

  static Manifest open(Storage storage, OutputFolder folder) {
    List<Entry> all = folder.list(storage, folder.journal(), folder.ledger(), folder.manifest());
    return new Manifest(storage, folder, all.stream().filter(Manifest::holdsRows).toList());
  }

  private static boolean holdsRows(Entry entry) {
    String name = entry.location().name();
    return entry.kind() == Entry.Kind.FILE && name.endsWith(".parquet") && !name.startsWith(".");
  }

  /** Returns whether no run has recorded anything. */
  public boolean isEmpty() {
    return files.isEmpty();
  }

  /** Returns whether the public manifest exists and all journals are folded in. */
  public boolean isFolded() {
    return !isEmpty() && journals().findAny().isEmpty();
  }

  /** Returns the earliest run whose journals were never folded in, or a number above all runs. */
  public long firstUnfinishedRun() {
    return journals().mapToLong(Claim::runOf).min().orElse(Long.MAX_VALUE);
  }

  private Stream<Location> journals() {
    return files.stream().map(Entry::location).filter(folder.journal()::contains);
  }

  /** Returns a guess at the number of rows. */
  public long estimatedRows() {
    return files.stream().mapToLong(Entry::length).sum() / BYTES_PER_ROW;
  }

  /** Returns all rows, not yet {@linkplain Settlement settled}. */
  public JavaRDD<Row> rows(Cluster cluster) {
    Storage shared = storage;
    List<Part> parts = files.stream().map(Part::of).toList();
    int tasks = Math.max(1, Math.min(parts.size(), cluster.partitionsFor(estimatedRows())));
    return cluster
        .context()
        .parallelize(parts, tasks)
        .mapPartitions(
            some ->
                new Requests<>(some, Part::readAhead, part -> RowFile.read(shared, part.file()))
                    .closedWithTask())
        .flatMap(List::iterator);
  }

  @DefaultSerializer(JavaSerializer.class)
  private record Part(Location file, boolean readAhead) implements Serializable {
    static Part of(Entry file) {
      return new Part(
          file.location(), !file.location().isLocal() && file.length() <= LARGEST_READ_AHEAD);
    }
  }
}
