package io.mipmill.job.manifest;

import io.mipmill.job.storage.Location;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Manifest rows as the rows of a DataFrame. */
public final class ManifestTable {
  /** All columns; the source's time is in milliseconds. */
  public static final StructType SCHEMA = schema(DataTypes.LongType);

  private ManifestTable() {}

  private static StructType schema(DataType time) {
    return DataTypes.createStructType(
        ManifestColumn.ALL.stream()
            .map(column -> DataTypes.createStructField(column.name(), typeOf(column, time), true))
            .toList());
  }

  private static DataType typeOf(ManifestColumn column, DataType time) {
    return switch (column.kind()) {
      case TEXT -> DataTypes.StringType;
      case INT -> DataTypes.IntegerType;
      case LONG -> DataTypes.LongType;
      case DOUBLE -> DataTypes.DoubleType;
      case TIME -> time;
    };
  }

  /** Returns whether Hadoop takes a location as it is, and not for a glob or another name. */
  static boolean isReadableBySpark(Location location) {
    return location.path().matches("[\\w/.=+-]+");
  }

  /** Reads record files through Spark. Whatever the session allows, none may be skipped. */
  static Dataset<Row> read(SparkSession spark, List<Location> files) {
    return spark
        .read()
        .schema(schema(DataTypes.TimestampType))
        .option("ignoreMissingFiles", false)
        .option("ignoreCorruptFiles", false)
        .parquet(files.stream().map(Location::toString).toArray(String[]::new))
        .withColumn("source_modified", functions.expr("unix_millis(source_modified)"));
  }

  /** Returns the names of the columns that tell what is due. */
  public static List<String> comparedColumns() {
    return ManifestColumn.ALL.stream()
        .filter(ManifestColumn::isCompared)
        .map(ManifestColumn::name)
        .toList();
  }

  /** Returns a row's values, in the order of {@link #SCHEMA}. */
  public static Row encode(ManifestRow row) {
    return RowFactory.create(
        ManifestColumn.ALL.stream().map(column -> column.value().apply(row)).toArray());
  }

  /** Turns rows with some of the manifest's columns, and any others, back into records. */
  public record Decoder(Map<String, Integer> indexes) implements Serializable {
    /** Returns the decoder for rows of this schema. */
    public static Decoder of(StructType schema) {
      Map<String, Integer> indexes = new HashMap<>();
      for (String name : schema.fieldNames()) {
        indexes.put(name, indexes.size());
      }
      return new Decoder(indexes);
    }

    /** Returns the record. */
    public ManifestRow decode(Row row) {
      return ManifestColumn.rowOf(
          column -> {
            Integer index = indexes.get(column);
            return index == null ? null : row.get(index);
          });
    }
  }
}
