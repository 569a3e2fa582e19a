package io.mipmill.job.table;

import io.mipmill.job.listing.Item;
import io.mipmill.job.parquet.ParquetTypes;
import java.io.Serializable;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.DataSource;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Spark's reading of some Parquet files of one shape in one store. */
final class ParquetScan {
  private final Dataset<Row> rows;
  private final RowLayout layout;
  private final Map<String, Origin> originByPath = new HashMap<>();

  private record Origin(int container, Map<String, String> partitions) implements Serializable {}

  /** Lists the files, which are given by the numbers of their containers. */
  ParquetScan(SparkSession spark, TableShape shape, RowLayout layout, Map<Integer, Item> files) {
    this.layout = layout;
    files.forEach(
        (container, file) ->
            originByPath.put(
                file.file().location().path(), new Origin(container, partitionsOf(file))));
    Set<String> needed =
        layout.paths(true).stream()
            .flatMap(path -> path.stream().limit(1))
            .collect(Collectors.toSet());
    List<StructField> fields =
        shape.schema().type().getFields().stream()
            .filter(field -> needed.contains(field.getName()))
            .map(f -> DataTypes.createStructField(f.getName(), ParquetTypes.asStored(f), true))
            .toList();
    rows =
        spark
            .read()
            .schema(DataTypes.createStructType(fields))
            // A damaged file is to fail alone. Its rows are missed when they are counted.
            .option("ignoreCorruptFiles", true)
            .option("ignoreMissingFiles", true)
            // No partition columns by Spark's guess: ours are text, whatever they look like.
            .option("recursiveFileLookup", true)
            // The checksummed file system trips over a colon in a name, and over a stale .crc.
            .option("fs.file.impl", RawLocalFileSystem.class.getName())
            .option("fs.file.impl.disable.cache", true)
            // Spark's own switch for listed files. Escaping would do, but not beside a colon.
            .option(DataSource.GLOB_PATHS_KEY(), false)
            .parquet(files.values().stream().map(Item::uri).toArray(String[]::new));
  }

  /** Returns the values that a file's folders spell out, by names whose letter case is ignored. */
  static Map<String, String> partitionsOf(Item file) {
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String folder : file.file().location().parent().path().split("/", -1)) {
      int sign = folder.indexOf('=');
      if (sign > 0) {
        String escaped =
            folder.substring(sign + 1).replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
        values.putIfAbsent(
            folder.substring(0, sign), URLDecoder.decode(escaped, StandardCharsets.UTF_8));
      }
    }
    return values;
  }

  /** Returns the rows. Every scan of this object has the same rows in the same partitions. */
  JavaRDD<ScannedRow> rows(boolean withImages) {
    return scan(layout.expressions(withImages));
  }

  /** Returns the rows without their values, for which only the footers are read. */
  JavaRDD<ScannedRow> places() {
    return scan(List.of());
  }

  private JavaRDD<ScannedRow> scan(List<org.apache.spark.sql.Column> values) {
    List<org.apache.spark.sql.Column> columns = new ArrayList<>(values);
    columns.add(rows.metadataColumn("_metadata").getField("file_path"));
    columns.add(rows.metadataColumn("_metadata").getField("row_index"));
    Dataset<Row> selected = TableScans.select(rows, columns);
    // The other reader holds thousands of images at once, and reads no value as it is stored.
    return TableScans.plan(selected, "spark.sql.parquet.enableVectorizedReader", "false")
        .map(new Placing(layout, TableScans.typesOf(selected), originByPath));
  }

  /** Tells each row where it comes from. */
  private static final class Placing implements Function<InternalRow, ScannedRow> {
    private static final long serialVersionUID = 1L;

    private final RowLayout layout;
    private final List<DataType> types;
    private final Map<String, Origin> originByPath;
    private transient @Nullable UTF8String lastFile;
    private transient @Nullable Origin lastOrigin;

    Placing(RowLayout layout, List<DataType> types, Map<String, Origin> originByPath) {
      this.layout = layout;
      this.types = types;
      this.originByPath = originByPath;
    }

    @Override
    public ScannedRow call(InternalRow row) {
      UTF8String file = row.getUTF8String(types.size() - 2);
      if (lastOrigin == null || !file.equals(lastFile)) {
        lastFile = file.copy();
        String path = URI.create(file.toString()).getPath();
        lastOrigin = Objects.requireNonNull(originByPath.get(path), path);
      }
      long index = row.getLong(types.size() - 1);
      return new ScannedRow(
          lastOrigin.container(), index, layout, row, types, lastOrigin.partitions());
    }
  }
}
