package io.mipmill.job.table;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.parquet.PortableSchema;
import io.mipmill.job.plan.Work;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.source.Links;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.WorkAndReader;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Each row of a table holds images, or points at them. Only {@link #open} works in a task. */
final class TableSource implements Source {
  private static final long serialVersionUID = 1L;

  /** For the number of tasks that name the rows of a CSV file, or of a query's partition. */
  private static final long ROWS_BY_GUESS = 10_000;

  private final transient SparkSession spark;
  private final transient Consumer<String> notices;
  private final Storage storage;
  private final OutputFolder output;
  private final JobSettings settings;
  private final PathFilter filter;
  private transient @Nullable Tables tables;
  private List<PortableSchema> keptByTable = List.of();

  TableSource(
      SparkSession spark,
      Storage storage,
      OutputFolder output,
      JobSettings settings,
      PathFilter filter,
      Consumer<String> notices) {
    this.spark = spark;
    this.storage = storage;
    this.output = output;
    this.settings = settings;
    this.filter = filter;
    this.notices = notices;
  }

  @Override
  public Listing files(Tree inputs) {
    return settings.read() == ReadMode.LIST
        ? inputs.list(file -> !(file.body() instanceof Body.Ignored))
        : inputs.list(TableSource::belongs);
  }

  /** As for Spark, names that start with a dot or an underscore are not part of a table. */
  private static boolean belongs(Item file) {
    return file.uri().equals(file.input())
        || LoggedTable.ofLog(file.file().location()).isPresent()
        || Stream.of(file.path().split("/"))
            .noneMatch(part -> part.startsWith(".") || part.matches("_[^=]*"));
  }

  @Override
  public Listing items(Listing files) {
    List<JavaRDD<?>> persisted = new ArrayList<>();
    try {
      var indexes = new RowIndexes(storage, output.own("tables"));
      Tables found = Tables.open(spark, settings, indexes, files.items().collect());
      tables = found;
      keptByTable = found.layouts().stream().map(RowLayout::kept).toList();
      if (!found.dropped().isEmpty()) {
        notices.accept(
            "These columns are not copied to the output: %s. To keep them, give --keep-columns '*'%s."
                .formatted(
                    String.join(", ", found.dropped()),
                    !settings.write().isPacked() ? " and --write parquet or tar" : ""));
      }
      Listing rows = files.replacedBy(list(found, persisted), filter);
      if (!settings.dryRun()) {
        found.tidyIndexes();
      }
      return settings.scansRows() ? rows : rows.lookUp(new Links(storage)::lookUp, filter);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      persisted.forEach(rdd -> rdd.unpersist(false));
    }
  }

  private JavaRDD<Item> list(Tables found, List<JavaRDD<?>> persisted) {
    Cluster cluster = Cluster.of(spark);
    List<Item> others = new ArrayList<>(found.others());
    List<JavaRDD<RowEntry>> entries = new ArrayList<>();
    for (Table table : found.all()) {
      Table.Contents contents = table.list(persisted);
      entries.add(contents.entries());
      others.addAll(contents.gaps());
    }
    JavaRDD<Item> rest = cluster.context().parallelize(others, 1);
    if (entries.isEmpty()) {
      return rest;
    }
    List<Container> containers = found.containers();
    Map<Integer, long[]> rowsBefore = new HashMap<>();
    long rows = 0;
    for (int number = 0; number < containers.size(); number++) {
      Container container = containers.get(number);
      JavaRDD<RowEntry> own = entries.get(container.table());
      rows += container.rows() > 0 ? container.rows() : ROWS_BY_GUESS * own.getNumPartitions();
      if (settings.columns().isKeyedByRow() && !container.isFile()) {
        rowsBefore.put(number, QueryTable.rowsBefore(own));
      }
    }
    boolean shortNames = !settings.write().isPacked() && !storage.isObjectStore(output.root());
    return new RowNames(
            containers,
            settings.columns(),
            new Links(storage),
            rowsBefore,
            shortNames,
            UUID.randomUUID().toString())
        .items(spark, TableScans.concat(entries), cluster.partitionsFor(rows))
        .union(rest);
  }

  @Override
  public Optional<JavaRDD<WorkAndReader>> scan(JavaRDD<Work> work) {
    Tables found = Objects.requireNonNull(tables);
    return settings.scansRows()
        ? new RowTasks(Cluster.of(spark), settings, found.all(), found.containers()).deliver(work)
        : Optional.empty();
  }

  @Override
  public Reader open() {
    long maxBytes = settings.resampler().maxBytes();
    return settings.scansRows()
        ? new Deliveries.CellReader(null, maxBytes)
        : new LinkReader(new Links(storage).open(maxBytes), keptByTable);
  }
}
