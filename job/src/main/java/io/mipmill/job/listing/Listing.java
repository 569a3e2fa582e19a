package io.mipmill.job.listing;

import io.mipmill.job.concurrent.Requests;
import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** The items that a listing found: on the driver if they are few, else on the executors. */
public final class Listing implements AutoCloseable {
  /** Chooses the items that take part. */
  public interface Selection extends Serializable {
    /** Returns whether the item takes part. */
    boolean test(Item item);
  }

  /** Looks into a container. */
  public interface Contents extends Serializable {
    /** Returns the items in it. */
    Stream<Item> of(Item container) throws IOException;
  }

  /** Names the group that an item belongs to. */
  public interface Key extends Serializable {
    /** Returns the name. */
    String of(Item item);
  }

  /** Looks at the items of a group together. */
  public interface Regrouping extends Serializable {
    /** Returns the items that take their place. */
    List<Item> of(List<Item> group);
  }

  /** Asks a store about an item. */
  public interface Lookup extends Serializable {
    /** Returns the item, completed. */
    Item of(Item item) throws IOException;
  }

  private final Cluster cluster;
  private final Totals totals;
  private final @Nullable List<Item> local;
  private final @Nullable Dataset<Row> table;
  private boolean isCounted;

  private Listing(
      Cluster cluster, Totals totals, @Nullable List<Item> local, @Nullable Dataset<Row> table) {
    this.cluster = cluster;
    this.totals = totals;
    this.local = local;
    this.table = table;
  }

  static Listing of(Cluster cluster, List<Item> items, Selection selection) {
    var totals = new Totals(selection);
    return new Listing(cluster, totals, items.stream().filter(totals::admit).toList(), null);
  }

  /** Lists nothing yet. A listing whose totals nobody asks for is never stored. */
  static Listing of(Cluster cluster, JavaRDD<Item> items, Selection selection) {
    var totals = new Totals(selection);
    cluster.context().sc().register(totals);
    return new Listing(cluster, totals, null, tableOf(cluster, items.filter(totals::admit)));
  }

  private static Dataset<Row> tableOf(Cluster cluster, JavaRDD<Item> items) {
    return cluster.spark().createDataFrame(items.map(ItemTable::encode), ItemTable.SCHEMA);
  }

  private Totals totals() {
    if (table != null && !isCounted) {
      // On disk, since the heap is for pictures.
      table.persist(StorageLevel.DISK_ONLY());
      isCounted = true;
      table.count();
    }
    return totals;
  }

  /** Replaces each item by those that it holds, on the executors, and closes this listing. */
  public Listing expand(Contents contents, PathFilter filter) {
    return replacedBy(spread().flatMap(item -> contents.of(item).iterator()), filter);
  }

  /** Replaces each item by what a store says of it, with many requests in flight at once. */
  public Listing lookUp(Lookup lookup, PathFilter filter) {
    return replacedBy(
        spread()
            .mapPartitions(
                items -> new Requests<>(items, Item::isRemote, lookup::of).closedWithTask()),
        filter);
  }

  /** Replaces the items group by group, and closes this listing. */
  public Listing regroup(Key key, Regrouping regrouping, Selection selection) {
    if (local != null) {
      Map<String, List<Item>> groups =
          local.stream()
              .collect(Collectors.groupingBy(key::of, LinkedHashMap::new, Collectors.toList()));
      return of(
          cluster,
          groups.values().stream().flatMap(group -> regrouping.of(group).stream()).toList(),
          selection);
    }
    Dataset<Row> keyed =
        cluster
            .spark()
            .createDataFrame(
                items().map(item -> ItemTable.encode(item, key.of(item))),
                ItemTable.SCHEMA.add("key", DataTypes.StringType));
    return replacedBy(
        SqlPlanning.relistable(KeyGroups.sorted(keyed, "key", cluster.partitionsFor(count())))
            .mapPartitions(
                rows ->
                    KeyGroups.map(
                        rows,
                        "key",
                        group -> regrouping.of(group.stream().map(ItemTable::decode).toList())))
            .flatMap(List::iterator),
        selection);
  }

  private JavaRDD<Item> spread() {
    return local != null
        ? cluster.spread(local)
        : items()
            .keyBy(Item::path)
            .partitionBy(new HashPartitioner(cluster.tasksFor(count())))
            .values();
  }

  /** Returns a listing of other items, which are computed at once, and closes this one. */
  public Listing replacedBy(JavaRDD<Item> items, PathFilter filter) {
    return replacedBy(
        items, item -> item.body() instanceof Body.Gap || filter.accepts(item.path()));
  }

  private Listing replacedBy(JavaRDD<Item> items, Selection selection) {
    Listing next = of(cluster, items, selection);
    try {
      next.totals();
      return next;
    } catch (Exception e) {
      next.close();
      throw e;
    } finally {
      close();
    }
  }

  /** Returns the items that take part. */
  public JavaRDD<Item> items() {
    return local == null
        ? table().select("*").javaRDD().map(ItemTable::decode)
        : cluster.context().parallelize(local, cluster.partitionsFor(local.size()));
  }

  /** Returns the same as rows of {@link ItemTable}. */
  public Dataset<Row> table() {
    return table != null ? table : tableOf(cluster, items());
  }

  /** Returns up to so many of the items that pass a test. */
  public List<Item> first(Selection test, int limit) {
    return local == null
        ? items().filter(test::test).take(limit)
        : local.stream().filter(test::test).limit(limit).toList();
  }

  /** Returns the same items if the driver has them. */
  public Optional<List<Item>> onDriver() {
    return Optional.ofNullable(local);
  }

  /** Returns about how many items take part. */
  public long count() {
    return totals().count;
  }

  /** Returns whether every folder and container could be listed. */
  public boolean isComplete() {
    return !totals().hasGap;
  }

  /** Returns whether an input holds anything, even if it does not take part. */
  public boolean hasAnyOf(String input) {
    return totals().inputs.contains(input);
  }

  /** Returns whether an input holds what is an image by its name or its container's word. */
  public boolean hasImageOf(String input) {
    return totals().inputsWithImages.contains(input);
  }

  /** Returns what the user should know about the containers, with an example for each. */
  public List<String> notices() {
    return totals().notices.entrySet().stream()
        .map(notice -> notice.getKey() + " First met in " + notice.getValue() + ".")
        .toList();
  }

  /** Returns the folders that were not looked into. */
  public LeftOutFolders leftOut() {
    var copy = new LeftOutFolders();
    copy.addAll(totals().leftOut);
    return copy;
  }

  @Override
  public void close() {
    if (table != null && isCounted && !cluster.context().sc().isStopped()) {
      table.unpersist(false);
    }
  }
}
