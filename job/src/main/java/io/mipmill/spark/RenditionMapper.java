package io.mipmill.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.Resampler;
import io.mipmill.core.WeightTables;
import io.mipmill.core.Worker;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Resizes rows whose last column is the image. Spark gives each task its own copy. */
final class RenditionMapper implements FlatMapFunction<Row, Row> {
  private static final long serialVersionUID = 1L;

  /** Kryo cannot take the tables apart by itself. */
  @DefaultSerializer(JavaSerializer.class)
  private record SentTables(WeightTables tables) implements Serializable {}

  private final Resampler resampler;
  private final StructType added;
  private final @Nullable Broadcast<SentTables> broadcast;
  private transient @Nullable Worker worker;

  RenditionMapper(Resampler resampler) {
    this(resampler, null);
  }

  RenditionMapper(Resampler resampler, WeightTables tables, JavaSparkContext context) {
    this(resampler, context.broadcast(new SentTables(tables)));
  }

  private RenditionMapper(Resampler resampler, @Nullable Broadcast<SentTables> broadcast) {
    this.resampler = RenditionRows.requireRows(resampler);
    this.added = RenditionRows.of(resampler).schema();
    this.broadcast = broadcast;
  }

  /** Returns the columns that take the place of the image. */
  StructType addedColumns() {
    return added;
  }

  @Override
  public Iterator<Row> call(Row source) {
    int last = source.length() - 1;
    byte[] image = source.isNullAt(last) ? new byte[0] : (byte[]) source.get(last);
    return new RenditionRows(added)
        .rows(ExecutorLog.noted(worker().resize(image))).stream()
            .map(rendition -> join(source, last, rendition))
            .iterator();
  }

  /** Returns the worker of the task that calls. */
  Worker worker() {
    if (worker == null) {
      Worker opened =
          broadcast == null
              ? resampler.newWorker()
              : resampler.newWorker(broadcast.value().tables());
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> opened.close());
      worker = opened;
    }
    return worker;
  }

  private static Row join(Row source, int kept, Row rendition) {
    Object[] values = new Object[kept + rendition.length()];
    Arrays.setAll(values, i -> i < kept ? source.get(i) : rendition.get(i - kept));
    return RowFactory.create(values);
  }
}
