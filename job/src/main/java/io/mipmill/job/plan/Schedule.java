package io.mipmill.job.plan;

import static org.apache.spark.sql.functions.col;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.settings.JobSettings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Cuts work into tasks that keep all cores busy to the end, and read containers in order. */
record Schedule(Cluster cluster, JobSettings settings, Census census) {
  /** A minute or two: what a retry repeats, and the longest that a last task runs alone. */
  private static final long LARGEST_TASK = 8L << 30;

  /** Below this, starting a task costs more than the better balance gains. */
  private static final long SMALLEST_TASK = 4L << 20;

  private static final int MOST_IDLE_SOURCES_PER_TASK = 1_000_000;
  private static final int SPARK_SEED = 42;

  /** For work that the driver holds: tasks shrink towards the end, so that cores end together. */
  WorkPlan packed() {
    List<List<Work>> tasks = cut();
    Supplier<Dataset<Row>> table =
        () -> {
          JavaRDD<Row> rows =
              cluster
                  .context()
                  .parallelize(tasks, tasks.size())
                  .flatMap(List::iterator)
                  .map(WorkTable::encode);
          return cluster.spark().createDataset(rows.rdd(), Encoders.row(WorkTable.SCHEMA));
        };
    return new WorkPlan(census, table, tasks.size(), false);
  }

  List<List<Work>> cut() {
    List<Work> all = new ArrayList<>(census.firstDue());
    long share = census.count(Census.Count.COST) / cluster.cores();
    long floor = Math.max(share / piecesPerCore(), Math.min(share, SMALLEST_TASK));
    all.sort(Comparator.comparing(Work::item, order(floor)));
    List<List<Work>> tasks = new ArrayList<>();
    List<Work> task = new ArrayList<>();
    long taskCost = 0;
    long remaining = census.count(Census.Count.COST);
    for (Work work : all) {
      long target = Math.min(LARGEST_TASK, Math.max(floor, remaining / (2L * cluster.cores())));
      if (!task.isEmpty() && taskCost + work.item().cost() / 2 > target) {
        tasks.add(task);
        task = new ArrayList<>();
        remaining -= taskCost;
        taskCost = 0;
      }
      task.add(work);
      taskCost += work.item().cost();
    }
    tasks.add(task);
    return tasks;
  }

  /**
   * Heavy files go first and the rest is shuffled: a length says little of the work, but a mixed
   * task errs by as much as any other. Shards keep the order of the paths.
   */
  private Comparator<Item> order(long heavy) {
    boolean reorders = !settings.write().isPacked();
    return Comparator.<Item>comparingLong(
            item -> {
              if (!reorders || item.isPacked()) {
                return 0;
              }
              return item.cost() > heavy ? -item.cost() : scramble(item.path().hashCode());
            })
        .thenComparing(item -> item.file().location().path())
        .thenComparingLong(Item::offset)
        .thenComparing(Item::path);
  }

  /** Fewer where each task makes its own shards, or must first pass over others' images. */
  private int piecesPerCore() {
    List<Item> items = census.firstDue().stream().map(Work::item).toList();
    if (settings.write().isPacked() || items.stream().anyMatch(Schedule::isGzipped)) {
      return 2;
    }
    boolean slowStart =
        items.stream().anyMatch(item -> item.body() instanceof Body.TableRow || item.isRemote());
    return slowStart ? 6 : 24;
  }

  private static boolean isGzipped(Item item) {
    return item.body() instanceof Body.Member member && member.gzipped();
  }

  /**
   * For any amount of work. A source's task follows from the source alone, so Spark may compute any
   * part again; neighbouring stretches of one container go to neighbouring tasks.
   */
  WorkPlan hashed(JavaRDD<Work> all) {
    if (settings.scansRows()) {
      // The table's own partitions are the tasks. The shuffle keeps the work for its several uses.
      return new WorkPlan(
          census,
          () ->
              cluster
                  .spark()
                  .createDataFrame(all.map(WorkTable::encode), WorkTable.SCHEMA)
                  .repartition(Math.max(1, all.getNumPartitions()), col("path")),
          all.getNumPartitions(),
          true);
    }
    long cost = census.count(Census.Count.COST);
    long idle = census.count(Census.Count.UNCHANGED) + census.count(Census.Count.IGNORED);
    long least = Math.max(cost / LARGEST_TASK, idle / MOST_IDLE_SOURCES_PER_TASK);
    int perCore = Math.max(4, Math.min(12, piecesPerCore()));
    int tasks = Math.toIntExact(cluster.cores() * Math.max(perCore, 1 + least / cluster.cores()));
    long stretch = Math.max(1, cost / tasks);
    long gzipStretch = Math.max(1, cost / cluster.cores());
    int[] keys = partitionKeys(tasks);
    JavaRDD<Row> rows =
        all.map(
            work -> {
              Item item = work.item();
              long piece = item.offset() / (isGzipped(item) ? gzipStretch : stretch);
              int task = Math.floorMod(scramble(item.uri().hashCode()) + piece, tasks);
              return WorkTable.encode(work, keys[task], item.offset());
            });
    StructType schema =
        WorkTable.SCHEMA.add("task", DataTypes.IntegerType).add("offset", DataTypes.LongType);
    Supplier<Dataset<Row>> table =
        () ->
            cluster
                .spark()
                .createDataFrame(rows, schema)
                .repartition(tasks, col("task"))
                .sortWithinPartitions("store", "file", "offset", "path")
                .drop("task", "offset");
    return new WorkPlan(census, table, tasks, true);
  }

  /**
   * Returns for each partition a number that Spark's hash sends there. The numbers of the tasks
   * themselves would leave a third of the partitions empty, and fill others threefold.
   */
  static int[] partitionKeys(int partitions) {
    int[] keys = new int[partitions];
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int key = 1, missing = partitions; missing > 0; key++) {
      int hash = MurmurHash3.hash32x86(bytes.putInt(0, key).array(), 0, Integer.BYTES, SPARK_SEED);
      int partition = Math.floorMod(hash, partitions);
      if (keys[partition] == 0) {
        keys[partition] = key;
        missing--;
      }
    }
    return keys;
  }

  /** Names that differ in a counter have hashes that would fill tasks unevenly. */
  private static long scramble(int hash) {
    return (hash * 0x9E3779B97F4A7C15L) >>> 32;
  }
}
