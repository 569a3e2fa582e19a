package io.mipmill.job.table;

import io.mipmill.job.listing.Body;
import io.mipmill.job.parquet.ParquetTypes;
import io.mipmill.job.parquet.PortableSchema;
import io.mipmill.job.plan.Work;
import io.mipmill.job.summary.JobException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.parquet.schema.Type;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Any Dataset. A row's index is its partition, followed by its position there. */
final class QueryTable implements Table {
  private static final int POSITION_BITS = 36;

  /** Spark's default of 4,096 is meant for small values. */
  private static final String IMAGES_PER_BATCH = "16";

  /** Up to so many keys go into a filter, with which a table can skip its other files. */
  private static final int MOST_KEYS_IN_FILTER = 10_000;

  private final Dataset<Row> rows;
  private final RowLayout layout;
  private final int container;

  /** The first scan if it passed the images, which holds on to the table as it was then. */
  private @Nullable JavaRDD<ScannedRow> listed;

  QueryTable(Dataset<Row> rows, RowLayout layout, int container) {
    this.rows = rows;
    this.layout = layout;
    this.container = container;
    if (layout.wanted().version() != null && !layout.hasLinks() && layout.key() == null) {
      throw new JobException(
          "--version-column needs a key here, since the rows of a query have no lasting numbers."
              + " Name a column with --key-column.");
    }
  }

  /** A join may give a name twice. The second {@code id} becomes {@code id_2}. */
  static Dataset<Row> withUniqueNames(Dataset<Row> rows) {
    String[] names = rows.columns();
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<Integer> repeated =
        IntStream.range(0, names.length).filter(i -> !taken.add(names[i])).boxed().toList();
    for (int column : repeated) {
      String stem = names[column];
      for (int turn = 2; !taken.add(names[column]); turn++) {
        names[column] = stem + "_" + turn;
      }
    }
    return repeated.isEmpty() ? rows : rows.toDF(names);
  }

  static TableShape shapeOf(Dataset<Row> rows) {
    List<Type> fields = new ArrayList<>();
    List<String> unusable = new ArrayList<>();
    for (StructField field : rows.schema().fields()) {
      ParquetTypes.field(field.name(), field.dataType())
          .ifPresentOrElse(fields::add, () -> unusable.add(field.name()));
    }
    return new TableShape(new PortableSchema(fields), List.of(), unusable);
  }

  @Override
  public Contents list(List<JavaRDD<?>> persisted) {
    JavaRDD<ScannedRow> scan = scan(rows, layout.listingNeedsImages());
    listed = layout.listingNeedsImages() ? scan : null;
    JavaRDD<RowEntry> entries = scan.flatMap(row -> RowEntry.of(row).iterator());
    persisted.add(entries.persist(StorageLevel.DISK_ONLY()));
    return new Contents(entries, List.of());
  }

  /** Returns how many rows come before each partition. */
  static long[] rowsBefore(JavaRDD<RowEntry> entries) {
    long[] before = new long[entries.getNumPartitions() + 1];
    entries
        .filter(entry -> entry.element() <= 0)
        .map(entry -> partitionOf(entry.row()))
        .countByValue()
        .forEach((partition, count) -> before[partition + 1] = count);
    Arrays.parallelPrefix(before, Long::sum);
    return before;
  }

  /** Returns a row's number among all, given {@link #rowsBefore}. */
  static long numberOf(long index, long[] rowsBefore) {
    return rowsBefore[partitionOf(index)] + (index & ((1L << POSITION_BITS) - 1));
  }

  private static int partitionOf(long index) {
    return (int) (index >>> POSITION_BITS);
  }

  @Override
  public Rescan rescan(JavaRDD<Work> work, Set<Integer> containers) {
    if (listed != null) {
      return new Rescan(listed, work.keyBy(due -> partitionOf(rowOf(due).index())));
    }
    // With the images it is another plan, whose partitions hold other rows.
    JavaRDD<ScannedRow> scan = scan(narrowedTo(work), true);
    JavaPairRDD<String, Integer> partitions =
        scan.flatMap(row -> RowEntry.of(row).iterator())
            .mapToPair(entry -> new Tuple2<>(entry.key(), partitionOf(entry.row())))
            .reduceByKey(Math::min, Math.max(1, scan.getNumPartitions()));
    return new Rescan(
        scan,
        work.keyBy(due -> rowOf(due).key())
            .leftOuterJoin(partitions)
            .mapToPair(pair -> new Tuple2<>(pair._2()._2().or(-1), pair._2()._1())));
  }

  private Dataset<Row> narrowedTo(JavaRDD<Work> work) {
    Column key = layout.key();
    if (key == null || layout.image() == null || layout.image().listed()) {
      return rows;
    }
    org.apache.spark.sql.Column value = RowLayout.expression(key.path());
    DataType type = TableScans.typesOf(rows.select(value)).get(0);
    boolean isNumber = type.equals(DataTypes.LongType) || type.equals(DataTypes.IntegerType);
    List<String> keys = work.map(due -> rowOf(due).key()).take(MOST_KEYS_IN_FILTER + 1);
    if (keys.size() > MOST_KEYS_IN_FILTER || keys.contains("") || !(isNumber || key.isText())) {
      return rows;
    }
    return rows.filter(
        value.isin(keys.stream().map(text -> isNumber ? Long.valueOf(text) : text).toArray()));
  }

  private static Body.TableRow rowOf(Work work) {
    return (Body.TableRow) work.item().body();
  }

  private JavaRDD<ScannedRow> scan(Dataset<Row> from, boolean withImages) {
    Dataset<Row> selected = TableScans.select(from, layout.expressions(withImages));
    List<DataType> types = TableScans.typesOf(selected);
    RowLayout shared = layout;
    int number = container;
    return TableScans.plan(selected, "spark.sql.parquet.columnarReaderBatchSize", IMAGES_PER_BATCH)
        .mapPartitionsWithIndex(
            (partition, values) -> numbered(values, number, partition, shared, types), false);
  }

  private static Iterator<ScannedRow> numbered(
      Iterator<InternalRow> rows,
      int container,
      long partition,
      RowLayout layout,
      List<DataType> types) {
    return new Iterator<>() {
      private long index = partition << POSITION_BITS;

      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public ScannedRow next() {
        return new ScannedRow(container, index++, layout, rows.next(), types, Map.of());
      }
    };
  }
}
