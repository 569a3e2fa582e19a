package io.mipmill.spark;

import io.mipmill.core.Resampler;
import io.mipmill.core.WeightTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Resizes the images in a column of a Dataset. */
public final class Renditions {
  private Renditions() {}

  /**
   * Returns a row per image and rendition, and one row for each image that fails or is left out.
   * The transformation is lazy, keeps the partitioning and shuffles nothing. It also takes a
   * stream.
   *
   * <p>The kept columns come first, then {@code name}, {@code width}, {@code height}, {@code
   * format}, {@code content}, {@code reason} and {@code message}. A failure has only the last two;
   * a rendition has no {@code reason}, and its {@code message} holds any warnings. A null image
   * fails as {@code empty}.
   *
   * <p>A resampler with a least side or a greatest aspect adds {@code left_out}. An image that it
   * leaves out has the cause there, and a {@code message}, but no {@code reason}. Last come the
   * {@link Resampler#factColumns facts} that the resampler describes, on each of an image's rows.
   *
   * @param images the source rows
   * @param column the binary column with the encoded images; dots lead into structs
   * @param resampler the sizes to make
   * @param keep the columns to copy to each row
   * @throws IllegalArgumentException if the column is not binary, a size is a set of tiles, or a
   *     kept column has the name of one that is added
   */
  public static Dataset<Row> of(
      Dataset<?> images, String column, Resampler resampler, String... keep) {
    return map(images, column, new RenditionMapper(resampler), keep);
  }

  /**
   * Does the same with weight tables that were worked out in advance. They are broadcast, so each
   * executor gets them once. The pictures are the same as without them.
   *
   * @param tables from {@link WeightTables#build}, for the commonest geometries among the images
   */
  public static Dataset<Row> of(
      Dataset<?> images, String column, Resampler resampler, WeightTables tables, String... keep) {
    var context = JavaSparkContext.fromSparkContext(images.sparkSession().sparkContext());
    return map(images, column, new RenditionMapper(resampler, tables, context), keep);
  }

  private static Dataset<Row> map(
      Dataset<?> images, String column, RenditionMapper mapper, String... keep) {
    List<Column> columns = new ArrayList<>(Arrays.stream(keep).map(functions::col).toList());
    columns.add(functions.col(column));
    Dataset<Row> selected = images.select(columns.toArray(Column[]::new));
    List<StructField> fields = new ArrayList<>(List.of(selected.schema().fields()));
    DataType type = fields.remove(fields.size() - 1).dataType();
    if (!type.equals(DataTypes.BinaryType)) {
      throw new IllegalArgumentException(
          "The column '" + column + "' holds " + type.simpleString() + ", not binary.");
    }
    StructType added = mapper.addedColumns();
    fields.forEach(kept -> requireFreeName(kept, added));
    fields.addAll(List.of(added.fields()));
    return selected.flatMap(mapper, Encoders.row(DataTypes.createStructType(fields)));
  }

  private static void requireFreeName(StructField kept, StructType added) {
    if (Arrays.stream(added.fieldNames()).anyMatch(kept.name()::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "Cannot keep the column '"
              + kept.name()
              + "': renditions have one of that name. Rename it first.");
    }
  }
}
