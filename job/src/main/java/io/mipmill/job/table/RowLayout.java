package io.mipmill.job.table;

import io.mipmill.job.parquet.PortableSchema;
import io.mipmill.job.parquet.SparkValues;
import io.mipmill.job.settings.TableColumns;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Where rows of one shape have the columns that a run needs.
 *
 * @param image the column of images, or of their URIs
 * @param kept the columns to keep, as they are written
 * @param keptFrom for each of those, its name in these rows; empty if they lack it
 */
record RowLayout(
    TableColumns wanted,
    @Nullable Column image,
    @Nullable Column key,
    @Nullable Column version,
    PortableSchema kept,
    List<String> keptFrom)
    implements Serializable {
  private static final int IMAGE = 0;
  private static final int KEY = 1;
  private static final int VERSION = 2;
  private static final int FIRST_KEPT = 3;

  /** Returns whether a key lies beside each image of a list. */
  static boolean pairs(Column image, Column key) {
    return image.listed()
        && key.listed()
        && image.path().size() > 1
        && image.siblingName("").equals(key.siblingName(""));
  }

  boolean hasLinks() {
    return wanted.uri() != null;
  }

  /** Returns whether the column of images has to be read to know the sources and their versions. */
  boolean listingNeedsImages() {
    return wanted.version() == null
        || hasLinks()
        || (image != null && image.listed() && (key == null || !key.listed()));
  }

  /** Returns the path of each value that {@link #cells} expects; empty where it is null. */
  List<List<String>> paths(boolean withImages) {
    List<List<String>> paths = new ArrayList<>();
    paths.add(image == null || !withImages ? List.of() : image.path());
    paths.add(key == null ? List.of() : key.path());
    paths.add(version == null ? List.of() : version.path());
    keptFrom.forEach(name -> paths.add(name.isEmpty() ? List.of() : List.of(name)));
    return paths;
  }

  /** Returns the expressions for {@link #paths}. */
  List<org.apache.spark.sql.Column> expressions(boolean withImages) {
    return paths(withImages).stream().map(RowLayout::expression).toList();
  }

  static org.apache.spark.sql.Column expression(List<String> path) {
    if (path.isEmpty()) {
      return functions.lit(null);
    }
    org.apache.spark.sql.Column value = functions.col("`" + path.get(0).replace("`", "``") + "`");
    for (String name : path.subList(1, path.size())) {
      value = value.getField(name);
    }
    return value;
  }

  /**
   * Returns the images of a row: one, or as many as its list has.
   *
   * @param partitions the values that the folders of the row's file spell out
   */
  List<Cell> cells(InternalRow row, List<DataType> types, Map<String, String> partitions) {
    List<@Nullable Object> images = values(row, IMAGE, types);
    List<@Nullable Object> keys = values(row, KEY, types);
    String stated = version == null ? "" : version.text(values(row, VERSION, types).get(0));
    Group columns = keptOf(row, types, partitions);
    boolean listed = image != null && image.listed();
    boolean paired = key != null && key.listed();
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < (paired ? keys : images).size(); i++) {
      String name = key == null ? "" : key.text(keys.get(paired ? i : 0));
      Object value = i < images.size() ? images.get(i) : null;
      cells.add(
          new Cell(
              listed ? i : Cell.NOT_LISTED,
              listed && !paired && !name.isEmpty() ? name + "/" + i : name,
              value == null ? new byte[0] : SparkValues.bytes(value),
              image != null && image.isText(),
              wanted.version() == null ? null : stated,
              columns));
    }
    return cells;
  }

  private static List<@Nullable Object> values(InternalRow row, int index, List<DataType> types) {
    List<@Nullable Object> values = new ArrayList<>();
    flatten(SparkValues.get(row, index, types.get(index)), types.get(index), values);
    return values;
  }

  private static void flatten(@Nullable Object value, DataType type, List<@Nullable Object> into) {
    if (value instanceof ArrayData array) {
      DataType element = ((ArrayType) type).elementType();
      for (int i = 0; i < array.numElements(); i++) {
        flatten(SparkValues.get(array, i, element), element, into);
      }
    } else {
      into.add(value);
    }
  }

  private @Nullable Group keptOf(
      InternalRow row, List<DataType> types, Map<String, String> partitions) {
    if (keptFrom.isEmpty()) {
      return null;
    }
    Group values = new SimpleGroup(kept.type());
    for (int field = 0; field < keptFrom.size(); field++) {
      DataType type = types.get(FIRST_KEPT + field);
      SparkValues.add(values, field, SparkValues.get(row, FIRST_KEPT + field, type), type);
      String partition = partitions.get(kept.type().getFieldName(field));
      if (keptFrom.get(field).isEmpty()
          && partition != null
          && !partition.equals("__HIVE_DEFAULT_PARTITION__")) {
        values.add(field, partition);
      }
    }
    return values;
  }
}
