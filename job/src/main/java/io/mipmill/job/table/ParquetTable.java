package io.mipmill.job.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.plan.Work;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Parquet files of one shape in one store.
 *
 * @param files by the numbers of their containers
 * @param salvaged those that the listing has found to need a {@link Salvage}
 */
record ParquetTable(
    SparkSession spark,
    JobSettings settings,
    RowIndexes indexes,
    TableShape shape,
    RowLayout layout,
    Map<Integer, Container> files,
    Set<Integer> salvaged)
    implements Table {

  @DefaultSerializer(JavaSerializer.class)
  private record Part(int number, Container container, Location index) implements Serializable {}

  /** What is known of a file. It has no entries and no gap while it is still to be scanned. */
  @DefaultSerializer(JavaSerializer.class)
  private record Listed(Part part, List<RowEntry> entries, @Nullable Item gap)
      implements Serializable {}

  /** Where a partition's rows of a file begin. */
  @DefaultSerializer(JavaSerializer.class)
  private record Start(int container, long row, int partition) implements Serializable {}

  @Override
  public Contents list(List<JavaRDD<?>> persisted) {
    RowIndexes saved = indexes;
    boolean force = settings.force();
    List<Part> parts = new ArrayList<>();
    files.forEach((n, file) -> parts.add(new Part(n, file, indexes.of(file.file(), layout))));
    JavaRDD<Listed> recalled =
        Cluster.of(spark).spread(parts).map(part -> recall(part, saved, force));
    persisted.add(recalled.persist(StorageLevel.DISK_ONLY()));
    List<Part> unknown =
        recalled.filter(file -> file.entries().isEmpty()).map(Listed::part).collect();
    Set<Integer> toScan = unknown.stream().map(Part::number).collect(Collectors.toSet());
    JavaRDD<Listed> all = recalled.filter(file -> !toScan.contains(file.part().number()));
    List<Item> gaps = List.of();
    if (!unknown.isEmpty()) {
      JavaRDD<Listed> scanned =
          checked(unknown, scanOf(toScan).rows(layout.listingNeedsImages()), !settings.dryRun());
      persisted.add(scanned.persist(StorageLevel.DISK_ONLY()));
      List<Part> missed = scanned.filter(file -> file.gap() != null).map(Listed::part).collect();
      Set<Integer> toSalvage = missed.stream().map(Part::number).collect(Collectors.toSet());
      all = all.union(scanned.filter(file -> !toSalvage.contains(file.part().number())));
      if (!missed.isEmpty()) {
        salvaged.addAll(toSalvage);
        // Without an index, the next run also learns that Spark will not do for these.
        JavaRDD<Listed> rest =
            checked(missed, salvage(List.copyOf(toSalvage), layout.listingNeedsImages()), false);
        persisted.add(rest.persist(StorageLevel.DISK_ONLY()));
        gaps = rest.map(Listed::gap).filter(Objects::nonNull).collect();
        all = all.union(rest);
      }
    }
    Set<String> damaged = gaps.stream().map(Item::uri).collect(Collectors.toSet());
    return new Contents(all.flatMap(file -> entriesOf(file, damaged)), gaps);
  }

  /** Spark may compute this again. Rows that were missed only then would pass for deleted. */
  private static Iterator<RowEntry> entriesOf(Listed file, Set<String> damaged) throws IOException {
    String uri = file.part().container().file().uri();
    if ((file.gap() != null || file.entries().isEmpty()) && !damaged.contains(uri)) {
      throw new IOException(uri + " could not be read a second time");
    }
    return file.entries().iterator();
  }

  private static Listed recall(Part part, RowIndexes indexes, boolean force) throws IOException {
    List<RowEntry> saved = force ? List.of() : indexes.load(part.index()).orElse(List.of());
    return new Listed(part, saved.stream().map(entry -> entry.in(part.number())).toList(), null);
  }

  private JavaRDD<Listed> checked(List<Part> parts, JavaRDD<ScannedRow> rows, boolean saves) {
    RowIndexes saved = indexes;
    JavaPairRDD<Integer, RowEntry> entries =
        rows.flatMap(row -> RowEntry.of(row).iterator()).keyBy(RowEntry::container);
    JavaRDD<Part> spread = Cluster.of(spark).spread(parts);
    return spread
        .keyBy(Part::number)
        .cogroup(entries, spread.getNumPartitions())
        .values()
        .map(file -> check(file._1().iterator().next(), file._2(), saved, saves));
  }

  /** Counts a file's rows against its footer. */
  private static Listed check(
      Part part, Iterable<RowEntry> found, RowIndexes indexes, boolean saves) throws IOException {
    List<RowEntry> entries = new ArrayList<>();
    found.forEach(entries::add);
    entries.sort(Comparator.comparingLong(RowEntry::row).thenComparingInt(RowEntry::element));
    long next = 0;
    for (RowEntry entry : entries) {
      next += entry.row() == next ? 1 : 0;
    }
    if (next < part.container().rows()) {
      Item gap = Footer.explainMissing(indexes.storage(), part.container().file(), next);
      return new Listed(part, entries, gap);
    }
    if (saves) {
      indexes.save(part.index(), entries);
    }
    return new Listed(part, entries, null);
  }

  @Override
  public Rescan rescan(JavaRDD<Work> work, Set<Integer> containers) {
    List<Integer> others = containers.stream().filter(salvaged::contains).sorted().toList();
    List<JavaRDD<ScannedRow>> scans = new ArrayList<>();
    Map<Integer, TreeMap<Long, Integer>> partitions = new HashMap<>();
    if (!others.isEmpty()) {
      scans.add(salvage(others, true));
      others.forEach(n -> partitions.put(n, new TreeMap<>(Map.of(0L, partitions.size()))));
    }
    if (others.size() < containers.size()) {
      ParquetScan scan =
          scanOf(
              containers.stream().filter(n -> !salvaged.contains(n)).collect(Collectors.toSet()));
      JavaRDD<ScannedRow> usual = scan.rows(true);
      if (others.isEmpty() && usual.getNumPartitions() == 1) {
        return new Rescan(usual, work.keyBy(due -> 0));
      }
      scans.add(usual);
      for (Start start :
          scan.places().mapPartitionsWithIndex(ParquetTable::starts, false).collect()) {
        partitions
            .computeIfAbsent(start.container(), file -> new TreeMap<>())
            .put(start.row(), others.size() + start.partition());
      }
    }
    return new Rescan(
        TableScans.concat(scans),
        work.mapToPair(
            due -> {
              var row = (Body.TableRow) due.item().body();
              int partition =
                  Optional.ofNullable(partitions.get(row.container()))
                      .map(starts -> starts.floorEntry(row.index()))
                      .map(Map.Entry::getValue)
                      .orElse(-1);
              return new Tuple2<>(partition, due);
            }));
  }

  private static Iterator<Start> starts(int partition, Iterator<ScannedRow> rows) {
    List<Start> starts = new ArrayList<>();
    int container = -1;
    long next = -1;
    while (rows.hasNext()) {
      ScannedRow row = rows.next();
      if (row.container() != container || row.index() != next) {
        starts.add(new Start(row.container(), row.index(), partition));
      }
      container = row.container();
      next = row.index() + 1;
    }
    return starts.iterator();
  }

  /** Returns a partition for each of these files. */
  private JavaRDD<ScannedRow> salvage(List<Integer> containers, boolean withImages) {
    List<Salvage> each =
        containers.stream()
            .map(
                n ->
                    new Salvage(
                        indexes.storage(), n, Objects.requireNonNull(files.get(n)).file(), layout))
            .toList();
    return Cluster.of(spark)
        .context()
        .parallelize(each, each.size())
        .flatMap(file -> file.rows(withImages));
  }

  private ParquetScan scanOf(Set<Integer> containers) {
    Map<Integer, Item> chosen = new TreeMap<>();
    containers.forEach(n -> chosen.put(n, Objects.requireNonNull(files.get(n)).file()));
    return new ParquetScan(spark, shape, layout, chosen);
  }
}
