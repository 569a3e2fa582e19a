package io.mipmill.job.table;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.plan.Work;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.source.WorkAndReader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.Tuple2;

/**
 * Sends work to the partitions that hold its rows, so that no image crosses a shuffle. A partition
 * without work is not read. One with much is read by several tasks, which each take a share.
 */
record RowTasks(
    Cluster cluster, JobSettings settings, List<Table> tables, List<Container> containers) {
  /** A minute or two: what a retry repeats, and the longest that a last task runs alone. */
  private static final long LARGEST_TASK = 8L << 30;

  /** Below this, starting a task costs more than the better balance gains. */
  private static final long SMALLEST_TASK = 4L << 20;

  private static final int MOST_READERS_OF_A_PARTITION = 64;

  /** Returns all of the work, or nothing if none of it needs a row. */
  Optional<JavaRDD<WorkAndReader>> deliver(JavaRDD<Work> work) {
    JavaRDD<Work> reading = work.filter(Deliveries::needsRow);
    Set<Integer> due =
        reading
            .mapToPair(one -> new Tuple2<>(containerOf(one), true))
            .reduceByKeyLocally(Boolean::logicalOr)
            .keySet();
    if (due.isEmpty()) {
      return Optional.empty();
    }
    // The first partition is empty. It takes the work whose row was not found again.
    List<JavaRDD<ScannedRow>> scans = new ArrayList<>();
    scans.add(cluster.context().parallelize(List.<ScannedRow>of(), 1));
    List<JavaRDD<Tuple2<Integer, Work>>> routes = new ArrayList<>();
    int partitions = 1;
    for (Map.Entry<Integer, Set<Integer>> table : byTable(due).entrySet()) {
      Set<Integer> own = Set.copyOf(table.getValue());
      Table.Rescan rescan =
          tables.get(table.getKey()).rescan(reading.filter(w -> own.contains(containerOf(w))), own);
      int first = partitions;
      routes.add(rescan.work().map(w -> new Tuple2<>(w._1() < 0 ? 0 : first + w._1(), w._2())));
      scans.add(rescan.rows());
      partitions += rescan.rows().getNumPartitions();
    }
    return Optional.of(
        zip(
            TableScans.concat(scans),
            JavaPairRDD.fromJavaRDD(TableScans.concat(routes)),
            work.filter(one -> !Deliveries.needsRow(one))));
  }

  private SortedMap<Integer, Set<Integer>> byTable(Set<Integer> due) {
    return due.stream()
        .collect(
            Collectors.groupingBy(
                n -> containers.get(n).table(), TreeMap::new, Collectors.toSet()));
  }

  private JavaRDD<WorkAndReader> zip(
      JavaRDD<ScannedRow> rows, JavaPairRDD<Integer, Work> routed, JavaRDD<Work> rowless) {
    SortedMap<Integer, Long> costs =
        new TreeMap<>(routed.mapValues(one -> one.item().cost()).reduceByKeyLocally(Long::sum));
    long total = costs.values().stream().mapToLong(Long::longValue).sum();
    List<JavaRDD<ScannedRow>> readings = new ArrayList<>();
    Map<Integer, List<Integer>> tasksOf = new HashMap<>();
    int count = 0;
    for (List<Integer> round : rounds(costs, total)) {
      Set<Integer> read = Set.copyOf(round);
      var isRead = (Function1<Object, Object> & Serializable) read::contains;
      readings.add(new PartitionPruningRDD<>(rows.rdd(), isRead, rows.classTag()).toJavaRDD());
      for (int partition : round) {
        tasksOf.computeIfAbsent(partition, none -> new ArrayList<>()).add(count++);
      }
    }
    int tasks = count;
    JavaRDD<Work> work =
        routed
            .mapToPair(one -> new Tuple2<>(pick(tasksOf.get(one._1()), one._2()), one._2()))
            .union(rowless.keyBy(one -> Math.floorMod(one.item().path().hashCode(), tasks)))
            .partitionBy(new HashPartitioner(tasks))
            .values();
    // Each task closes its own shards, so they would be as small as a partition's thumbnails.
    int perCore = !settings.write().isPacked() ? 12 : 4;
    int most = Math.toIntExact(Math.max((long) perCore * cluster.cores(), total / LARGEST_TASK));
    boolean merges = tasks > most;
    Set<Integer> queries =
        IntStream.range(0, containers.size())
            .filter(number -> !containers.get(number).isFile())
            .boxed()
            .collect(Collectors.toSet());
    long maxBytes = settings.resampler().maxBytes();
    JavaRDD<WorkAndReader> deliveries =
        TableScans.concat(readings)
            .zipPartitions(
                work, (scan, own) -> new Deliveries(scan, own, queries, maxBytes, merges));
    return merges ? deliveries.coalesce(most) : deliveries;
  }

  /** Returns the partitions that are read at least once, at least twice, and so on. */
  private List<List<Integer>> rounds(SortedMap<Integer, Long> costs, long total) {
    long share = Math.max(1, total / cluster.cores());
    long target = Math.min(LARGEST_TASK, Math.max(share / 2, Math.min(share, SMALLEST_TASK)));
    List<List<Integer>> rounds = new ArrayList<>();
    costs.forEach(
        (partition, cost) -> {
          long readers = Math.max(1, Math.round((double) cost / target));
          for (int round = 0; round < Math.min(readers, MOST_READERS_OF_A_PARTITION); round++) {
            if (round == rounds.size()) {
              rounds.add(new ArrayList<>());
            }
            rounds.get(round).add(partition);
          }
        });
    return rounds;
  }

  private static int pick(@Nullable List<Integer> tasks, Work work) {
    // A partition that the first look at the work did not see: its row is then reported missing.
    if (tasks == null) {
      return 0;
    }
    var row = (Body.TableRow) work.item().body();
    return tasks.get(Math.floorMod(row.index() + row.element(), tasks.size()));
  }

  private static int containerOf(Work work) {
    return ((Body.TableRow) work.item().body()).container();
  }
}
