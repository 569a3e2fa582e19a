package io.mipmill.job.source;

import io.mipmill.job.listing.Item;
import io.mipmill.job.parquet.Groups;
import io.mipmill.job.settings.TableColumns;
import io.mipmill.job.summary.JobException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * Where one Parquet file has the columns that a run needs.
 *
 * @param kept the columns to keep, under their own names
 * @param partitions the values of those that the file's folders spell out, as in {@code label=cat}
 */
record TableLayout(
    MessageType schema,
    Column content,
    @Nullable Column key,
    MessageType kept,
    Map<String, String> partitions) {

  /** A column that is not there fails the job: it is a mistake in the command, not in one image. */
  static TableLayout of(Item file, MessageType schema, TableColumns wanted) {
    List<Column> columns = Column.of(schema);
    Column content = content(file, columns, wanted.content());
    Column key = key(file, columns, content, wanted.key());
    List<String> topLevel = schema.getFields().stream().map(Type::getName).toList();
    List<Type> kept = new ArrayList<>();
    Map<String, String> partitions = new HashMap<>();
    for (String name : wanted.keep().stream().distinct().toList()) {
      if (schema.containsField(name)) {
        kept.add(schema.getType(name));
      } else {
        partitions.put(
            name,
            partitionValue(file, name)
                .orElseThrow(
                    () -> missing(file, "top-level column", name, topLevel, "--keep-columns")));
        kept.add(
            Types.optional(PrimitiveTypeName.BINARY)
                .as(LogicalTypeAnnotation.stringType())
                .named(name));
      }
    }
    return new TableLayout(schema, content, key, new MessageType("kept", kept), partitions);
  }

  private static Column content(Item file, List<Column> columns, @Nullable String wanted) {
    List<Column> binary = columns.stream().filter(Column::isBinary).toList();
    String name = Objects.requireNonNullElse(wanted, "content");
    return Column.find(binary, name)
        .or(() -> Column.find(binary, name + ".bytes"))
        .or(() -> binary.stream().filter(only -> wanted == null && binary.size() == 1).findFirst())
        .orElseThrow(
            () -> missing(file, "binary column", name, names(columns), "--content-column"));
  }

  private static @Nullable Column key(
      Item file, List<Column> columns, Column content, @Nullable String wanted) {
    if (wanted == null) {
      return Column.find(columns, content.siblingName("path"))
          .or(() -> Column.find(columns, "source"))
          .orElse(null);
    }
    return Column.find(columns, wanted)
        .orElseThrow(() -> missing(file, "column", wanted, names(columns), "--key-column"));
  }

  private static Optional<String> partitionValue(Item file, String name) {
    return Stream.of(file.file().location().parent().path().split("/"))
        .filter(folder -> folder.startsWith(name + "="))
        .map(folder -> folder.substring(name.length() + 1).replace("+", "%2B"))
        .map(escaped -> URLDecoder.decode(escaped, StandardCharsets.UTF_8))
        .findFirst();
  }

  private static List<String> names(List<Column> columns) {
    return columns.stream().map(Column::name).toList();
  }

  private static JobException missing(
      Item file, String kind, String name, List<String> present, String option) {
    return new JobException(
        "The table %s has no %s '%s'. It has: %s. Choose with %s."
            .formatted(file.uri(), kind, name, String.join(", ", present), option));
  }

  /** Returns the columns that reading a sample needs. */
  MessageType projection() {
    List<Type> fields = new ArrayList<>(kept.getFields());
    fields.removeIf(field -> partitions.containsKey(field.getName()));
    if (!kept.containsField(content.path().get(0))) {
      fields.addAll(content.projection(schema).getFields());
    }
    return new MessageType(schema.getName(), fields);
  }

  /** Returns the kept columns of a row, or null if none are kept. */
  @Nullable Group keptOf(Group row) {
    if (kept.getFieldCount() == 0) {
      return null;
    }
    Group values = new SimpleGroup(kept);
    for (int field = 0; field < kept.getFieldCount(); field++) {
      String name = kept.getFieldName(field);
      String partition = partitions.get(name);
      if (partition == null) {
        Groups.copyField(row, row.getType().getFieldIndex(name), values, field);
      } else if (!partition.equals("__HIVE_DEFAULT_PARTITION__")) {
        values.add(field, partition);
      }
    }
    return values;
  }
}
