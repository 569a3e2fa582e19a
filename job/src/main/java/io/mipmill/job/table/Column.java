package io.mipmill.job.table;

import io.mipmill.job.charset.Text;
import io.mipmill.job.parquet.Groups;
import io.mipmill.job.parquet.ParquetTypes;
import io.mipmill.job.parquet.PortableSchema;
import io.mipmill.job.parquet.SparkValues;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * A column of plain values, possibly inside structs and lists.
 *
 * @param path the names that lead to it, as Spark has them
 * @param listed whether a list lies on the way, so that a row has any number of values
 * @param value a schema with one field, of its type
 */
record Column(List<String> path, boolean listed, PortableSchema value) implements Serializable {
  private static final HexFormat HEX = HexFormat.of();

  /** Returns all such columns. */
  static List<Column> of(GroupType schema) {
    List<Column> columns = new ArrayList<>();
    schema.getFields().forEach(field -> add(field, List.of(field.getName()), false, columns));
    return columns;
  }

  private static void add(Type field, List<String> path, boolean inList, List<Column> columns) {
    boolean listed = inList || field.isRepetition(Type.Repetition.REPEATED);
    if (field.isPrimitive()) {
      Type value = ParquetTypes.copy(field, "value", Type.Repetition.OPTIONAL);
      columns.add(new Column(path, listed, new PortableSchema(List.of(value))));
      return;
    }
    Optional<Type> element = ParquetTypes.elementOf(field.asGroupType());
    if (element.isPresent()) {
      add(element.get(), path, true, columns);
    } else if (!ParquetTypes.isMap(field.asGroupType())) {
      for (Type inner : field.asGroupType().getFields()) {
        List<String> longer = new ArrayList<>(path);
        longer.add(inner.getName());
        add(inner, List.copyOf(longer), listed, columns);
      }
    }
  }

  /** Finds a column by its dotted name. Like Spark, it minds letter case only where it must. */
  static Optional<Column> find(List<Column> columns, String name) {
    return columns.stream()
        .filter(column -> column.name().equals(name))
        .findFirst()
        .or(() -> columns.stream().filter(c -> c.name().equalsIgnoreCase(name)).findFirst());
  }

  String name() {
    return String.join(".", path);
  }

  String topLevelName() {
    return path.get(0);
  }

  String siblingName(String sibling) {
    List<String> parts = new ArrayList<>(path);
    parts.set(parts.size() - 1, sibling);
    return String.join(".", parts);
  }

  boolean isBinary() {
    return type().getPrimitiveTypeName() == PrimitiveTypeName.BINARY
        && type().getLogicalTypeAnnotation() == null;
  }

  boolean isText() {
    return LogicalTypeAnnotation.stringType().equals(type().getLogicalTypeAnnotation());
  }

  private PrimitiveType type() {
    return value.type().getType(0).asPrimitiveType();
  }

  /**
   * Returns one of its values as a person would write it, or the empty text for null. Bytes that
   * are no text come in hexadecimal.
   */
  String text(@Nullable Object sparkValue) {
    if (sparkValue == null) {
      return "";
    }
    if (isBinary()) {
      byte[] raw = SparkValues.bytes(sparkValue);
      return Text.ofUtf8(raw).orElseGet(() -> HEX.formatHex(raw));
    }
    if (type().getPrimitiveTypeName() == PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
        && type().getLogicalTypeAnnotation() == null) {
      return HEX.formatHex(SparkValues.bytes(sparkValue));
    }
    Group holder = new SimpleGroup(value.type());
    SparkValues.addPrimitive(holder, 0, sparkValue);
    return Groups.toJson(holder).get("value").asText();
  }
}
