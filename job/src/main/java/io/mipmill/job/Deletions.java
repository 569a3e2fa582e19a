package io.mipmill.job;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.concurrent.Requests;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Fold;
import io.mipmill.job.manifest.Journal;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.RowMerge;
import io.mipmill.job.manifest.RowStatus;
import io.mipmill.job.manifest.StoredFile;
import io.mipmill.job.manifest.TileSets;
import io.mipmill.job.manifest.Transaction;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes from the output folder what the records say must go, and nothing else: a file goes only
 * if some row names it, and no row that names it is live.
 */
record Deletions(Cluster cluster, Transaction transaction, Sink sink) {
  private static final Logger LOG = LoggerFactory.getLogger(Deletions.class);
  private static final int BATCH = 5_000;
  private static final int PAGE = 1_000;

  /**
   * How much was deleted.
   *
   * @param pruned pictures that had lost their use
   * @param replaced older copies of pictures, taken out of shards or from under a new tile set
   * @param abandoned files that a task announced and wrote, and never recorded
   */
  @DefaultSerializer(JavaSerializer.class)
  record Counts(long pruned, long replaced, long abandoned) implements Serializable {
    static final Counts NONE = new Counts(0, 0, 0);

    Counts plus(Counts other) {
      return new Counts(
          pruned + other.pruned, replaced + other.replaced, abandoned + other.abandoned);
    }
  }

  /** Gives the samples that share a shard with condemned ones a new shard, and commits that. */
  void moveSurvivors(WriteMode write) throws IOException {
    Claim claim = transaction.claim();
    Sink target = sink;
    List<Sink.Copy> copies =
        StoredFile.inQuestion(cluster, transaction.manifest())
            .mapPartitions(shards -> copyAll(claim, target, shards).iterator())
            .collect();
    if (copies.isEmpty()) {
      return;
    }
    Map<String, ManifestRow.Shard> successors =
        copies.stream().collect(Collectors.toMap(Sink.Copy::from, Sink.Copy::to));
    Manifest manifest =
        transaction
            .manifest()
            .without(copies.stream().map(Sink.Copy::announcement).collect(Collectors.toSet()));
    Fold.Rule rule = (family, listed) -> moved(RowMerge.of(family, write), successors);
    transaction.commit(manifest, new Fold(cluster, claim).of(manifest, rule, null));
  }

  private static List<Sink.Copy> copyAll(Claim claim, Sink sink, Iterator<StoredFile> shards)
      throws IOException {
    // A second journal in one task would write over the announcements of the first.
    var journal = new Journal(claim, TaskContext.get().taskAttemptId());
    List<Sink.Copy> copies = new ArrayList<>();
    while (shards.hasNext()) {
      sink.copyLive(shards.next(), journal).ifPresent(copies::add);
    }
    return copies;
  }

  private static List<ManifestRow> moved(
      List<ManifestRow> family, Map<String, ManifestRow.Shard> successors) {
    List<ManifestRow> rows = new ArrayList<>();
    Set<List<String>> live = new HashSet<>();
    for (ManifestRow row : family) {
      boolean stays = row.status().isLive();
      ManifestRow.Shard successor = stays ? successors.get(row.outputPath()) : null;
      ManifestRow now = successor == null ? row : row.in(successor);
      rows.add(now);
      if (stays) {
        live.add(List.of(now.source(), now.outputPath()));
      }
    }
    // Shards are named for their content, so a successor may be a shard that was to go.
    rows.removeIf(
        row ->
            row.status().isCondemned() && live.contains(List.of(row.source(), row.outputPath())));
    return rows;
  }

  /** Deletes the files that have no live row. A dry run only counts the abandoned ones. */
  Counts carryOut(Manifest manifest) {
    Claim claim = transaction.claim();
    Sink target = sink;
    JavaRDD<StoredFile> doomed = StoredFile.inQuestion(cluster, manifest);
    // One task has many requests in flight, and a small manifest needs no more.
    return (manifest.fitsDriver(cluster) ? doomed.coalesce(1) : doomed)
        .mapPartitions(files -> List.of(deleteAll(claim, target, files)).iterator())
        .fold(Counts.NONE, Counts::plus);
  }

  private static Counts deleteAll(Claim claim, Sink sink, Iterator<StoredFile> files) {
    boolean remote = !claim.folder().root().isLocal();
    List<Counts> counts = new ArrayList<>(List.of(Counts.NONE));
    while (files.hasNext()) {
      List<StoredFile> batch = new ArrayList<>();
      while (files.hasNext() && batch.size() < BATCH) {
        batch.add(files.next());
      }
      Map<Location, Entry> listed = glance(claim, batch);
      new Requests<>(batch.iterator(), any -> remote, file -> delete(claim, sink, file, listed))
          .drain(one -> counts.set(0, counts.get(0).plus(one)));
    }
    return counts.get(0);
  }

  /** On an object store, the first page of a size's listing may save a request for each file. */
  private static Map<Location, Entry> glance(Claim claim, List<StoredFile> batch) {
    Location root = claim.folder().root();
    Map<Location, Entry> listed = new HashMap<>();
    if (claim.storage().listsFlat(root)) {
      for (String size :
          batch.stream()
              .map(StoredFile::path)
              .filter(path -> path.contains("/"))
              .map(path -> path.substring(0, path.indexOf('/')))
              .collect(Collectors.toSet())) {
        try (Stream<Entry> files = claim.storage().descendants(root.resolve(size), null)) {
          files
              .limit(PAGE)
              .filter(file -> file.kind() == Entry.Kind.FILE)
              .forEach(file -> listed.put(file.location(), file));
        }
      }
    }
    return listed;
  }

  private static Counts delete(
      Claim claim, Sink sink, StoredFile recorded, Map<Location, Entry> listed) throws IOException {
    List<ManifestRow> condemned = recorded.condemned();
    long pruned = condemned.stream().filter(row -> row.status() == RowStatus.PRUNED).count();
    var counts = new Counts(pruned, condemned.size() - pruned, 0);
    if (recorded.rows().stream().anyMatch(row -> TileSets.folderOf(row).isPresent())) {
      long tiles = deleteTiles(claim, recorded);
      return condemned.isEmpty() ? new Counts(0, 0, tiles) : counts;
    }
    if (!recorded.live().isEmpty()) {
      return counts;
    }
    Storage storage = claim.storage();
    Location root = claim.folder().root();
    Location location = root.resolve(recorded.path());
    Entry file =
        listed.containsKey(location) ? listed.get(location) : storage.stat(location).orElse(null);
    if (file != null && (file.kind() != Entry.Kind.FILE || !sink.recognizes(file, recorded))) {
      LOG.info("Leaving {}, which is not what was written there", location);
      return Counts.NONE;
    }
    boolean abandoned = condemned.isEmpty() && file != null;
    if (!claim.isNone() && (abandoned || !condemned.isEmpty())) {
      claim.verifyNowAndThen();
      LOG.debug("Deleting {}", location);
      if (file != null) {
        storage.delete(location);
      }
      deleteEmptyFolders(claim, location.parent());
    }
    return abandoned ? new Counts(0, 0, 1) : counts;
  }

  /** Deletes what no live row has of a tile set, its descriptor first, and counts those files. */
  private static long deleteTiles(Claim claim, StoredFile set) throws IOException {
    Storage storage = claim.storage();
    Location root = claim.folder().root();
    Set<String> doomed = new HashSet<>();
    set.rows().forEach(row -> doomed.addAll(TileSets.tilesOf(row)));
    set.live().forEach(row -> TileSets.tilesOf(row).forEach(doomed::remove));
    List<Location> files = new ArrayList<>();
    if (!doomed.isEmpty()) {
      String folder =
          set.rows().stream()
              .flatMap(row -> TileSets.folderOf(row).stream())
              .findFirst()
              .orElseThrow();
      try (Stream<Entry> found = storage.descendants(root.resolve(folder), null)) {
        found
            .map(Entry::location)
            .filter(file -> doomed.contains(root.relativize(file)))
            .forEach(files::add);
      }
    }
    Location descriptor = root.resolve(set.path());
    boolean whole = set.live().isEmpty() && storage.stat(descriptor).isPresent();
    if (!claim.isNone()) {
      claim.verifyNowAndThen();
      if (whole) {
        storage.delete(descriptor);
      }
      claim.delete(files.iterator());
      for (Location folder :
          Stream.concat(files.stream(), Stream.of(descriptor))
              .map(Location::parent)
              .distinct()
              .toList()) {
        deleteEmptyFolders(claim, folder);
      }
    }
    return files.size() + (whole ? 1L : 0L);
  }

  private static void deleteEmptyFolders(Claim claim, Location from) throws IOException {
    Location folder = from;
    while (!folder.equals(claim.folder().root()) && claim.storage().deleteIfEmpty(folder)) {
      folder = folder.parent();
    }
  }
}
