package io.mipmill.job.listing;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.overlap.Requests;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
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

  /** Asks a store about an item. */
  public interface Lookup extends Serializable {
    /** Returns the item, completed. */
    Item of(Item item) throws IOException;
  }

  private final Cluster cluster;
  private final Selection selection;
  private final @Nullable List<Item> local;
  private final JavaRDD<Item> all;
  private final Totals totals;

  private Listing(
      Cluster cluster,
      Selection selection,
      @Nullable List<Item> local,
      JavaRDD<Item> all,
      Totals totals) {
    this.cluster = cluster;
    this.selection = selection;
    this.local = local;
    this.all = all;
    this.totals = totals;
  }

  static Listing of(Cluster cluster, List<Item> items, Selection selection) {
    var totals = new Totals();
    items.forEach(item -> totals.add(item, selection));
    JavaRDD<Item> all = cluster.context().parallelize(items, cluster.partitionsFor(items.size()));
    return new Listing(
        cluster, selection, items.stream().filter(selection::test).toList(), all, totals);
  }

  static Listing of(Cluster cluster, JavaRDD<Item> items, Selection selection) {
    // On disk, since the heap is for pictures.
    items.persist(StorageLevel.DISK_ONLY());
    Totals totals =
        items.aggregate(new Totals(), (sum, item) -> sum.add(item, selection), Totals::merge);
    return new Listing(cluster, selection, null, items, totals);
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
    try {
      return of(
          cluster, items, item -> item.body() instanceof Body.Gap || filter.accepts(item.path()));
    } finally {
      close();
    }
  }

  /** Returns the items that take part. */
  public JavaRDD<Item> items() {
    return all.filter(selection::test);
  }

  /** Returns the same items if the driver has them. */
  public Optional<List<Item>> onDriver() {
    return Optional.ofNullable(local);
  }

  /** Returns the number of items that take part. */
  public long count() {
    return totals.count;
  }

  /** Returns whether every folder and container could be listed. */
  public boolean isComplete() {
    return !totals.hasGap;
  }

  /** Returns whether an input holds anything, even if it does not take part. */
  public boolean hasAnyOf(String input) {
    return totals.inputs.contains(input);
  }

  @Override
  public void close() {
    if (local == null) {
      all.unpersist(false);
    }
  }

  @DefaultSerializer(JavaSerializer.class)
  private static final class Totals implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Set<String> inputs = new HashSet<>();
    private long count;
    private boolean hasGap;

    Totals add(Item item, Selection selection) {
      inputs.add(item.input());
      if (selection.test(item)) {
        count++;
        hasGap |= item.body() instanceof Body.Gap;
      }
      return this;
    }

    Totals merge(Totals other) {
      inputs.addAll(other.inputs);
      count += other.count;
      hasGap |= other.hasGap;
      return this;
    }
  }
}
