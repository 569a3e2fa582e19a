package io.mipmill.job.source;

import io.mipmill.job.parquet.Groups;
import io.mipmill.job.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** A column of a Parquet file that has at most one value per row, possibly inside structs. */
record Column(List<String> path, PrimitiveType type) {
  private static final HexFormat HEX = HexFormat.of();

  /** Returns all such columns. */
  static List<Column> of(MessageType schema) {
    return schema.getColumns().stream()
        .filter(column -> column.getMaxRepetitionLevel() == 0)
        .map(column -> new Column(Arrays.asList(column.getPath()), column.getPrimitiveType()))
        .toList();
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

  String siblingName(String sibling) {
    List<String> parts = new ArrayList<>(path);
    parts.set(parts.size() - 1, sibling);
    return String.join(".", parts);
  }

  boolean isBinary() {
    return type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY
        && type.getLogicalTypeAnnotation() == null;
  }

  /** Returns the part of the schema that holds this column alone. */
  MessageType projection(MessageType schema) {
    Type field = type;
    for (int depth = path.size() - 1; depth > 0; depth--) {
      GroupType parent =
          schema.getType(path.subList(0, depth).toArray(String[]::new)).asGroupType();
      field = parent.withNewFields(field);
    }
    return new MessageType(schema.getName(), field);
  }

  Optional<byte[]> bytes(Group row) {
    return holder(row).map(group -> group.getBinary(type.getName(), 0)).map(Binary::getBytes);
  }

  /** Returns the value as a person would write it. Bytes that are no text come in hexadecimal. */
  Optional<String> text(Group row) {
    if (isBinary()) {
      return bytes(row).map(raw -> Text.ofUtf8(raw).orElseGet(() -> HEX.formatHex(raw)));
    }
    if (type.getPrimitiveTypeName() == PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
        && type.getLogicalTypeAnnotation() == null) {
      return bytes(row).map(HEX::formatHex);
    }
    return holder(row).map(group -> Groups.toJson(group).get(type.getName()).asText());
  }

  /** Returns the struct that has the value, unless the value or a struct around it is null. */
  private Optional<Group> holder(Group row) {
    Group group = row;
    for (String struct : path.subList(0, path.size() - 1)) {
      if (group.getFieldRepetitionCount(struct) == 0) {
        return Optional.empty();
      }
      group = group.getGroup(struct, 0);
    }
    return Optional.of(group).filter(inner -> inner.getFieldRepetitionCount(type.getName()) > 0);
  }
}
