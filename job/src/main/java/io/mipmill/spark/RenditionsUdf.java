package io.mipmill.spark;

import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * A SQL function from an encoded image and sizes, such as {@code 1024,mip}, to an array of structs
 * with the columns that {@link Renditions#of} adds: one per rendition, or one for the failure. A
 * wrong size fails the query.
 *
 * <p>Spark cannot work out this return type. Give {@link #returnType} when registering, or in
 * PySpark the same as text: {@code array<struct<name:string, width:int, height:int, format:string,
 * content:binary, reason:string, message:string>>}.
 */
public final class RenditionsUdf implements UDF2<byte @Nullable [], @Nullable String, List<Row>> {
  private static final long serialVersionUID = 1L;

  /** Creates the function. */
  public RenditionsUdf() {}

  /** Returns the type to register the function with. */
  public static DataType returnType() {
    return DataTypes.createArrayType(RenditionRows.PLAIN.schema());
  }

  @Override
  public List<Row> call(byte @Nullable [] image, @Nullable String sizes) {
    return RenditionRows.PLAIN.rows(TaskWorkers.resize(image, sizes));
  }
}
