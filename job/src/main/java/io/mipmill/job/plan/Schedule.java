package io.mipmill.job.plan;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.WriteMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Cuts work into tasks that keep all cores busy to the end, and read containers in order. */
record Schedule(Cluster cluster, JobSettings settings, Census census) {
  /** A minute or two: what a retry repeats, and the longest that a last task runs alone. */
  private static final long LARGEST_TASK = 8L << 30;

  /** Below this, starting a task costs more than the better balance gains. */
  private static final long SMALLEST_TASK = 4L << 20;

  private static final int MOST_IDLE_SOURCES_PER_TASK = 1_000_000;

  /** For work that the driver holds: tasks shrink towards the end, so that cores end together. */
  JavaRDD<Work> packed() {
    List<List<Work>> tasks = cut();
    return cluster.context().parallelize(tasks, tasks.size()).flatMap(List::iterator);
  }

  private List<List<Work>> cut() {
    List<Work> all = new ArrayList<>(census.firstDue());
    long share = census.cost() / cluster.cores();
    long floor = Math.max(share / piecesPerCore(), Math.min(share, SMALLEST_TASK));
    all.sort(Comparator.comparing(Work::item, order(floor)));
    List<List<Work>> tasks = new ArrayList<>();
    List<Work> task = new ArrayList<>();
    long taskCost = 0;
    long remaining = census.cost();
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
    boolean reorders = settings.write() == WriteMode.FILES;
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
    if (settings.write() != WriteMode.FILES || items.stream().anyMatch(Schedule::isGzipped)) {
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
  JavaRDD<Work> hashed(JavaRDD<Work> all) {
    long idle = census.unchanged() + census.ignored();
    long least = Math.max(census.cost() / LARGEST_TASK, idle / MOST_IDLE_SOURCES_PER_TASK);
    int perCore = Math.max(4, Math.min(12, piecesPerCore()));
    int tasks = Math.toIntExact(cluster.cores() * Math.max(perCore, 1 + least / cluster.cores()));
    long stretch = Math.max(1, census.cost() / tasks);
    long gzipStretch = Math.max(1, census.cost() / cluster.cores());
    return all.mapToPair(
            work -> {
              Item item = work.item();
              long piece = item.offset() / (isGzipped(item) ? gzipStretch : stretch);
              int task = Math.floorMod(scramble(item.uri().hashCode()) + piece, tasks);
              // Long.MIN_VALUE keeps the number of digits fixed, so that offsets sort as text.
              String offset = Long.toHexString(item.offset() | Long.MIN_VALUE);
              return new Tuple2<>(task + " " + item.uri() + " " + offset, work);
            })
        .repartitionAndSortWithinPartitions(new ByPrefix(tasks))
        .values();
  }

  /** Names that differ in a counter have hashes that would fill tasks unevenly. */
  private static long scramble(int hash) {
    return (hash * 0x9E3779B97F4A7C15L) >>> 32;
  }

  private static final class ByPrefix extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int tasks;

    ByPrefix(int tasks) {
      this.tasks = tasks;
    }

    @Override
    public int numPartitions() {
      return tasks;
    }

    @Override
    public int getPartition(Object key) {
      String text = (String) key;
      return Integer.parseInt(text, 0, text.indexOf(' '), 10);
    }
  }
}
