package io.mipmill.spark;

import static org.apache.spark.sql.types.DataTypes.BinaryType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import io.mipmill.core.Resampler;
import io.mipmill.core.SizeInfo;
import io.mipmill.core.result.FactColumn;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Rendition;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** Outcomes as Spark rows: one per rendition, or one for an image that failed or was left out. */
record RenditionRows(StructType schema) {
  /** For a resampler that leaves nothing out and describes nothing. */
  static final RenditionRows PLAIN =
      new RenditionRows(
          new StructType()
              .add("name", StringType)
              .add("width", IntegerType)
              .add("height", IntegerType)
              .add("format", StringType)
              .add("content", BinaryType)
              .add("reason", StringType)
              .add("message", StringType));

  /** Adds columns only when they are asked for, so that a table keeps its schema otherwise. */
  static RenditionRows of(Resampler resampler) {
    StructType schema = PLAIN.schema;
    if (!resampler.selection().isEmpty()) {
      schema = schema.add("left_out", StringType);
    }
    for (FactColumn fact : resampler.factColumns()) {
      schema =
          schema.add(
              fact.name(),
              switch (fact.type()) {
                case STRING -> StringType;
                case DOUBLE -> DoubleType;
              });
    }
    return new RenditionRows(schema);
  }

  /** Returns the resampler, unless one of its sizes cannot be a row. */
  static Resampler requireRows(Resampler resampler) {
    for (SizeInfo size : resampler.sizes()) {
      if (size.kind().isTileSet()) {
        throw new IllegalArgumentException(
            "The size '"
                + size.name()
                + "' is a folder of tiles, which no row can hold. Make it with the whole job.");
      }
    }
    return resampler;
  }

  List<Row> rows(Outcome outcome) {
    if (outcome instanceof Outcome.Failed failed) {
      String column = failed.reason().isLeftOut() ? "left_out" : "reason";
      return List.of(row(Map.of(column, failed.reason().label(), "message", failed.message())));
    }
    var resized = (Outcome.Resized) outcome;
    return resized.renditions().stream().map(rendition -> row(resized, rendition)).toList();
  }

  private Row row(Outcome.Resized image, Rendition rendition) {
    Map<String, Object> values = new HashMap<>(image.facts());
    values.put("name", rendition.name());
    values.put("width", rendition.width());
    values.put("height", rendition.height());
    values.put("format", rendition.format().label());
    values.put("content", rendition.content());
    if (!image.warnings().isEmpty()) {
      values.put("message", String.join(" ", image.warnings()));
    }
    return row(values);
  }

  private Row row(Map<String, Object> values) {
    return RowFactory.create(Arrays.stream(schema.fieldNames()).map(values::get).toArray());
  }
}
