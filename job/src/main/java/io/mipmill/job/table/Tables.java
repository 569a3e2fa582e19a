package io.mipmill.job.table;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.Query;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The tables that the inputs of a run hold. It lives on the driver. */
final class Tables {
  private final SparkSession spark;
  private final JobSettings settings;
  private final Storage storage;
  private final RowIndexes indexes;
  private final List<Container> containers = new ArrayList<>();
  private final List<Item> others = new ArrayList<>();
  private final List<TableShape> shapes = new ArrayList<>();
  private final List<Function<RowLayout, Table>> openers = new ArrayList<>();
  private final List<RowLayout> layouts = new ArrayList<>();
  private final Map<ParquetKind, Map<Integer, Container>> parquet = new HashMap<>();
  private final Map<ParquetKind, Integer> parquetTables = new HashMap<>();
  private List<Table> tables = List.of();
  private List<String> dropped = List.of();

  /** What the files of one Parquet scan have in common. */
  private record ParquetKind(String store, TableShape shape) {}

  private Tables(SparkSession spark, JobSettings settings, RowIndexes indexes) {
    this.spark = spark;
    this.settings = settings;
    this.indexes = indexes;
    storage = indexes.storage();
  }

  /** Looks at the query or the listed files, and finds the columns in them. */
  static Tables open(SparkSession spark, JobSettings settings, RowIndexes indexes, List<Item> files)
      throws IOException {
    var found = new Tables(spark, settings, indexes);
    Query query = settings.query();
    if (query != null) {
      Location place = Location.parse(query.name());
      found.addRows(query.rows(), query.name(), place, found.storage.locate("."));
    }
    Set<Location> seen = new HashSet<>();
    for (List<Item> input : byInput(files)) {
      // Inputs that overlap name a file twice.
      found.addInput(input, input.stream().filter(f -> seen.add(f.file().location())).toList());
    }
    found.chooseColumns();
    return found;
  }

  private static Iterable<List<Item>> byInput(List<Item> files) {
    Map<String, List<Item>> inputs =
        files.stream()
            .collect(Collectors.groupingBy(Item::input, LinkedHashMap::new, Collectors.toList()));
    inputs.values().forEach(input -> input.sort(Comparator.comparing(Item::uri)));
    return inputs.values();
  }

  private void addInput(List<Item> all, List<Item> fresh) throws IOException {
    if (settings.read() == ReadMode.LIST) {
      for (Item file : fresh) {
        addCsv(file);
      }
      return;
    }
    Optional<LoggedTable> logged = LoggedTable.ofInput(storage, all);
    if (logged.isPresent()) {
      if (!fresh.isEmpty()) {
        Location root = logged.get().root();
        addRows(logged.get().open(spark, storage), all.get(0).input(), root, root);
      }
      return;
    }
    Storage shared = storage;
    fresh.stream().filter(file -> !file.isReadable()).forEach(others::add);
    Cluster.of(spark)
        .spread(fresh.stream().filter(Item::isReadable).toList())
        .map(file -> Footer.read(shared, file))
        .collect()
        .forEach(this::addParquet);
  }

  private void addRows(Dataset<Row> given, String input, Location place, Location base) {
    Dataset<Row> rows = QueryTable.withUniqueNames(given);
    var file = new Item("", input, Entry.file(place, 0, 0, ""), new Body.WholeFile());
    int container = containers.size();
    containers.add(new Container(file, shapes.size(), Container.UNNUMBERED, base));
    addTable(QueryTable.shapeOf(rows), layout -> new QueryTable(rows, layout, container));
  }

  private void addCsv(Item file) throws IOException {
    if (file.body() instanceof Body.Gap gap) {
      throw new JobException("Cannot read a list: " + gap.message());
    }
    if (!file.isReadable()) {
      others.add(file);
      return;
    }
    CsvFile csv = CsvFile.open(storage, file, Objects.requireNonNull(settings.columns().uri()));
    int container = containers.size();
    containers.add(new Container(file, shapes.size(), 0, file.file().location().parent()));
    addTable(
        CsvTable.shapeOf(csv),
        layout -> new CsvTable(Cluster.of(spark), storage, csv, layout, container));
  }

  private void addParquet(Footer footer) {
    Item file = footer.file();
    if (!file.isReadable()) {
      others.add(file);
      return;
    }
    // A folder above the input counts only if its column is asked for by name.
    List<String> partitions =
        ParquetScan.partitionsOf(file).keySet().stream()
            .filter(
                name ->
                    ("/" + file.path()).contains("/" + name + "=")
                        || settings.columns().keep().stream().anyMatch(name::equalsIgnoreCase))
            .toList();
    var shape = new TableShape(footer.schema(), partitions, List.of());
    var kind = new ParquetKind(file.file().location().root(), shape);
    Map<Integer, Container> siblings = parquet.computeIfAbsent(kind, none -> new TreeMap<>());
    if (parquetTables.putIfAbsent(kind, shapes.size()) == null) {
      addTable(
          shape,
          layout ->
              new ParquetTable(spark, settings, indexes, shape, layout, siblings, new HashSet<>()));
    }
    if (footer.rows() > 0) {
      int table = Objects.requireNonNull(parquetTables.get(kind));
      var container = new Container(file, table, footer.rows(), Container.baseOf(file));
      siblings.put(containers.size(), container);
      containers.add(container);
    }
  }

  private void addTable(TableShape shape, Function<RowLayout, Table> opener) {
    shapes.add(shape);
    openers.add(opener);
  }

  private void chooseColumns() {
    if (containers.isEmpty()) {
      return;
    }
    var choice = new ColumnChoice(containers.get(0).file().input(), shapes, settings.columns());
    shapes.forEach(shape -> layouts.add(choice.layoutOf(shape)));
    tables =
        IntStream.range(0, shapes.size())
            .mapToObj(n -> openers.get(n).apply(layouts.get(n)))
            .toList();
    dropped = choice.dropped();
  }

  /** Deletes the saved indexes of files that have changed or gone. */
  void tidyIndexes() throws IOException {
    Map<String, Set<Location>> current = new HashMap<>();
    for (Map<Integer, Container> siblings : parquet.values()) {
      for (Container part : siblings.values()) {
        current
            .computeIfAbsent(part.file().input(), none -> new HashSet<>())
            .add(indexes.of(part.file(), layouts.get(part.table())));
      }
    }
    for (Map.Entry<String, Set<Location>> input : current.entrySet()) {
      indexes.retain(input.getKey(), input.getValue());
    }
  }

  /** Returns the tables, by their numbers. */
  List<Table> all() {
    return tables;
  }

  /** Returns where each table has its columns. */
  List<RowLayout> layouts() {
    return List.copyOf(layouts);
  }

  /** Returns the files and queries, by their numbers. */
  List<Container> containers() {
    return List.copyOf(containers);
  }

  /** Returns what holds no rows: other files, damaged ones, and folders that were not listed. */
  List<Item> others() {
    return List.copyOf(others);
  }

  /** Returns the columns that reach no output. */
  List<String> dropped() {
    return dropped;
  }
}
