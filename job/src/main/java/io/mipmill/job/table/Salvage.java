package io.mipmill.job.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.listing.Item;
import io.mipmill.job.parquet.GroupReader;
import io.mipmill.job.parquet.StoredValues;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.util.TaskCompletionListener;

/**
 * A Parquet file that Spark does not read in full. Spark passes over a file whose name starts with
 * an underscore or a dot, and over all that follows a damaged row group.
 */
@DefaultSerializer(JavaSerializer.class)
record Salvage(Storage storage, int container, Item file, RowLayout layout)
    implements Serializable {

  private record Numbered(long index, Group row) {}

  /** Returns the rows that can be read, in a task. The caller finds the others by counting. */
  Iterator<ScannedRow> rows(boolean withImages) throws IOException {
    GroupReader reader;
    try {
      reader = new GroupReader(storage, file.file());
    } catch (IOException | RuntimeException e) {
      StoreFault.rethrowFrom(e);
      return Collections.emptyIterator();
    }
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close(reader));
    List<List<String>> paths = layout.paths(withImages);
    List<DataType> types =
        paths.stream().map(path -> StoredValues.typeAt(reader.schema(), path)).toList();
    Map<String, String> partitions = ParquetScan.partitionsOf(file);
    return Stream.iterate(
            firstFrom(reader, 0),
            Optional::isPresent,
            last -> firstFrom(reader, last.orElseThrow().index() + 1))
        .map(Optional::orElseThrow)
        .map(
            found -> {
              Object[] values = paths.stream().map(p -> StoredValues.at(found.row(), p)).toArray();
              return new ScannedRow(
                  container,
                  found.index(),
                  layout,
                  new GenericInternalRow(values),
                  types,
                  partitions);
            })
        .iterator();
  }

  private static Optional<Numbered> firstFrom(GroupReader reader, long start) {
    for (long index = start; index < reader.rowCount(); index = reader.endOfRowGroup(index)) {
      try {
        return Optional.of(new Numbered(index, reader.read(index)));
      } catch (IOException | RuntimeException damage) {
        try {
          StoreFault.rethrowFrom(damage);
        } catch (StoreFault outage) {
          throw new UncheckedIOException(outage);
        }
      }
    }
    return Optional.empty();
  }

  private static void close(GroupReader reader) {
    try {
      reader.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
