package io.mipmill.job.manifest;

import static org.apache.spark.sql.functions.col;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.concurrent.Requests;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * The files that held an output folder's rows at one moment: those that a commit names, and the
 * journals and announcements that are not yet folded into them.
 */
public final class Manifest {
  static final long BYTES_PER_ROW = 60;
  private static final long LARGEST_READ_AHEAD = 64 << 10;
  private static final int ROWS_PER_DRIVER_ITEM = 2;

  /** How long after its announcement a write is still expected to land. */
  private static final Duration LATEST_WRITE = Duration.ofDays(7);

  private final Storage storage;
  private final OutputFolder folder;
  private final Commit commit;
  private final Relocation relocation;
  private final List<Entry> records;
  private final List<Entry> journals;
  private final Set<Location> unread;

  private Manifest(
      Storage storage,
      OutputFolder folder,
      Commit commit,
      Relocation relocation,
      List<Entry> records,
      List<Entry> journals,
      Set<Location> unread) {
    this.storage = storage;
    this.folder = folder;
    this.commit = commit;
    this.relocation = relocation;
    this.records = records;
    this.journals = journals;
    this.unread = unread;
  }

  static Manifest open(Storage storage, OutputFolder folder, Commit commit, Relocation relocation) {
    List<Location> folders = new ArrayList<>(List.of(folder.announcements(), folder.journal()));
    commit.files().stream()
        .map(f -> folder.own(f.path()).parent())
        .distinct()
        .forEach(folders::add);
    Map<Location, Entry> found = new LinkedHashMap<>();
    folder
        .rowFiles(storage, folders.toArray(Location[]::new))
        .forEach(f -> found.put(f.location(), f));
    List<Entry> records = new ArrayList<>();
    for (RecordFile file : commit.files()) {
      Entry entry = found.get(folder.own(file.path()));
      if (entry == null || (!file.isImported() && entry.length() != file.length())) {
        throw missing(folder, folder.own(file.path()));
      }
      records.add(entry);
    }
    List<Entry> journals =
        found.values().stream()
            .filter(file -> folders.subList(0, 2).contains(file.location().parent()))
            .toList();
    return new Manifest(storage, folder, commit, relocation, records, journals, Set.of());
  }

  static JobException missing(OutputFolder folder, Location file) {
    return new JobException(
        "The record " + file + " is missing or damaged. " + CommitLog.remedy(folder));
  }

  /** Returns the same without the rows of announcements that are known to have been kept. */
  public Manifest without(Set<Location> announcements) {
    return new Manifest(storage, folder, commit, relocation, records, journals, announcements);
  }

  /** Returns whether no run has recorded anything. */
  public boolean isEmpty() {
    return records.isEmpty() && journals.isEmpty();
  }

  /** Returns whether a fold would change nothing, unless it prunes. */
  public boolean isFolded(long run) {
    return !records.isEmpty()
        && journals.isEmpty()
        && relocation.moves().isEmpty()
        && commit.unannouncedSince() == 0
        && commit.files().stream().noneMatch(RecordFile::isImported)
        && !(commit.hasAnnounced() && run - commit.foldedRun() > LATEST_WRITE.toMillis());
  }

  /** Returns whether it may name outputs that are to be deleted. */
  public boolean hasCondemned() {
    return commit.hasCondemned();
  }

  /** Returns whether it may name files that were announced and never recorded. */
  public boolean hasAnnounced() {
    return commit.hasAnnounced() || !journals.isEmpty();
  }

  /** Returns when a killed run of format 1 began, which announced nothing; or 0. */
  public long unannouncedSince() {
    return commit.unannouncedSince();
  }

  /** Returns the earliest run whose journals were never folded in, or a number above all runs. */
  public long firstUnfinishedRun() {
    return journals.stream()
        .mapToLong(file -> OutputFolder.runOf(file.location()))
        .filter(run -> run > commit.foldedRun())
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Returns the new names under which it shows some inputs. */
  public Relocation relocation() {
    return relocation;
  }

  /** Returns a guess at the number of rows. */
  public long estimatedRows() {
    return commit.files().stream().mapToLong(RecordFile::rows).sum()
        + journals.stream().mapToLong(Entry::length).sum() / BYTES_PER_ROW;
  }

  List<Entry> journals() {
    return journals;
  }

  /** Returns the number of files that users may know the manifest to have. */
  int buckets() {
    Pattern name = Pattern.compile("part-\\d+-of-(\\d{1,5})\\.parquet");
    int buckets = (int) commit.files().stream().filter(RecordFile::isPublic).count();
    for (Entry file : records) {
      Matcher imported = name.matcher(file.location().name());
      buckets = Math.max(buckets, imported.matches() ? Integer.parseInt(imported.group(1)) : 0);
    }
    return Math.max(1, buckets);
  }

  /** Returns whether the rows are so few that the driver reads them sooner than a query starts. */
  public boolean fitsDriver(Cluster cluster) {
    return estimatedRows() <= (long) ROWS_PER_DRIVER_ITEM * cluster.driverItems();
  }

  /** Returns all rows, not yet {@linkplain RowMerge settled}. */
  public List<ManifestRow> rows() {
    List<ManifestRow> rows = new ArrayList<>();
    new Requests<>(parts(true).iterator(), Part::readAhead, Part::read).drain(rows::addAll);
    return rows;
  }

  /** Returns the same rows with the columns of {@link ManifestTable}. */
  public Dataset<Row> table(Cluster cluster) {
    boolean direct =
        !records.isEmpty()
            && relocation.moves().isEmpty()
            && commit.files().stream().noneMatch(RecordFile::isImported)
            && ManifestTable.isReadableBySpark(folder.records());
    List<Part> parts = parts(!direct);
    if (!direct) {
      return tableOf(cluster, parts);
    }
    Dataset<Row> committed =
        ManifestTable.read(cluster.spark(), records.stream().map(Entry::location).toList());
    if (commit.phase() != Commit.Phase.FOLDED) {
      Column status = col("status");
      committed =
          committed.where(
              functions.not(
                  status
                      .isin(RowStatus.PRUNED.label(), RowStatus.REPLACED.label())
                      .or(
                          status
                              .equalTo(RowStatus.ANNOUNCED.label())
                              .and(col("run").lt(expiry())))));
    }
    return parts.isEmpty() ? committed : committed.union(tableOf(cluster, parts));
  }

  private Dataset<Row> tableOf(Cluster cluster, List<Part> parts) {
    int tasks = Math.max(1, Math.min(parts.size(), cluster.partitionsFor(estimatedRows())));
    JavaRDD<Row> rows =
        cluster
            .context()
            .parallelize(parts, tasks)
            .mapPartitions(
                some -> new Requests<>(some, Part::readAhead, Part::read).closedWithTask())
            .flatMap(List::iterator)
            .map(ManifestTable::encode);
    return cluster.spark().createDataFrame(rows, ManifestTable.SCHEMA);
  }

  /** Reads the inputs that the rows come from. */
  Set<String> inputs(Cluster cluster) {
    return new HashSet<>(
        fitsDriver(cluster)
            ? rows().stream().map(row -> row.origin().input()).toList()
            : table(cluster).select("input").distinct().as(Encoders.STRING()).collectAsList());
  }

  /** A file that was looked for so long after its announcement is not going to appear. */
  private long expiry() {
    return commit.foldedRun() - LATEST_WRITE.toMillis();
  }

  private List<Part> parts(boolean withRecords) {
    String redo = "If it is damaged, delete it; its sources are then done again.";
    List<Part> parts = new ArrayList<>();
    for (Entry file : withRecords ? records : List.<Entry>of()) {
      boolean own = folder.records().contains(file.location());
      Role role = own && commit.phase() != Commit.Phase.FOLDED ? Role.TIDIED : Role.CURRENT;
      parts.add(part(file, role, own ? CommitLog.remedy(folder) : redo));
    }
    for (Entry file : journals) {
      boolean late = OutputFolder.runOf(file.location()) <= commit.foldedRun();
      if (!unread.contains(file.location())) {
        parts.add(part(file, late ? Role.LATE : Role.CURRENT, redo));
      }
    }
    return parts;
  }

  private Part part(Entry file, Role role, String remedy) {
    return new Part(storage, file, role, expiry(), relocation, remedy);
  }

  /** Which of a file's rows count. */
  private enum Role {
    CURRENT,
    /** The outputs that it condemns are gone. */
    TIDIED,
    /** A journal that missed its fold. Its outputs may be deleted by now, or still lie about. */
    LATE
  }

  @DefaultSerializer(JavaSerializer.class)
  private record Part(
      Storage storage, Entry file, Role role, long expiry, Relocation relocation, String remedy)
      implements Serializable {

    boolean readAhead() {
      return !file.location().isLocal() && file.length() <= LARGEST_READ_AHEAD;
    }

    List<ManifestRow> read() throws IOException {
      Stream<ManifestRow> rows =
          RowFile.read(storage, file, remedy).stream().map(relocation::apply);
      return switch (role) {
        case CURRENT -> rows.toList();
        case TIDIED ->
            rows.filter(row -> !row.status().isCondemned())
                .filter(row -> row.status() != RowStatus.ANNOUNCED || row.version().run() >= expiry)
                .toList();
        case LATE ->
            rows.filter(row -> row.output() != null).map(r -> r.with(RowStatus.ANNOUNCED)).toList();
      };
    }
  }
}
