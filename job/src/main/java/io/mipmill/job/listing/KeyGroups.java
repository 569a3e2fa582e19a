package io.mipmill.job.listing;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Hands the rows of a DataFrame to plain Java, a key at a time. Unlike {@code groupByKey}, this
 * fixes the number of partitions and needs no encoder for the key or the result.
 */
public final class KeyGroups {
  private KeyGroups() {}

  /** Brings the rows of each key together. */
  public static Dataset<Row> sorted(Dataset<Row> rows, String key, int partitions) {
    return rows.repartition(partitions, col(key)).sortWithinPartitions(key);
  }

  /** Applies a function to each group in a partition of {@link #sorted} rows. */
  public static <T> Iterator<T> map(
      Iterator<Row> rows, String key, Function<List<Row>, T> function) {
    return new Iterator<>() {
      private @Nullable Row ahead = rows.hasNext() ? rows.next() : null;
      private final int index = ahead == null ? 0 : ahead.fieldIndex(key);

      @Override
      public boolean hasNext() {
        return ahead != null;
      }

      @Override
      public T next() {
        if (ahead == null) {
          throw new NoSuchElementException();
        }
        Object value = ahead.get(index);
        List<Row> group = new ArrayList<>();
        while (ahead != null && value.equals(ahead.get(index))) {
          group.add(ahead);
          ahead = rows.hasNext() ? rows.next() : null;
        }
        return function.apply(group);
      }
    };
  }
}
