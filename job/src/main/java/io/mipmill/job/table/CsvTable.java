package io.mipmill.job.table;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.parquet.ParquetTypes;
import io.mipmill.job.parquet.PortableSchema;
import io.mipmill.job.plan.Work;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** A CSV file whose rows point at images. All its columns are text. */
record CsvTable(Cluster cluster, Storage storage, CsvFile csv, RowLayout layout, int container)
    implements Table {

  static TableShape shapeOf(CsvFile csv) {
    var schema = new PortableSchema(csv.columns().stream().map(ParquetTypes::text).toList());
    return new TableShape(schema, List.of(), List.of());
  }

  @Override
  public Contents list(List<JavaRDD<?>> persisted) {
    Storage shared = storage;
    RowLayout columns = layout;
    int number = container;
    JavaRDD<RowEntry> entries =
        cluster.spread(List.of(csv)).flatMap(file -> entries(shared, file, columns, number));
    return new Contents(entries, List.of());
  }

  private static Iterator<RowEntry> entries(
      Storage storage, CsvFile csv, RowLayout layout, int container) throws IOException {
    CsvFile.Rows rows = csv.rows(storage);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close(rows));
    List<Integer> positions =
        layout.paths(true).stream()
            .map(path -> path.isEmpty() ? -1 : csv.columns().indexOf(path.get(0)))
            .toList();
    List<DataType> types = Collections.nCopies(positions.size(), DataTypes.StringType);
    var index = new AtomicLong();
    return Stream.iterate(next(rows), Optional::isPresent, last -> next(rows))
        .map(cells -> positions.stream().map(at -> text(cells.orElseThrow(), at)).toArray())
        .map(GenericInternalRow::new)
        .map(
            row -> new ScannedRow(container, index.getAndIncrement(), layout, row, types, Map.of()))
        .map(row -> RowEntry.of(row).get(0))
        .iterator();
  }

  private static @Nullable Object text(List<@Nullable String> cells, int position) {
    String value = position < 0 ? null : cells.get(position);
    return value == null ? null : UTF8String.fromString(value);
  }

  private static Optional<List<@Nullable String>> next(CsvFile.Rows rows) {
    try {
      return rows.next();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void close(CsvFile.Rows rows) {
    try {
      rows.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Rescan rescan(JavaRDD<Work> work, Set<Integer> containers) {
    throw new IllegalStateException("The rows of a list hold no images.");
  }
}
