package io.mipmill.job.sink;

import io.mipmill.core.result.FactColumn;
import io.mipmill.core.result.Rendition;
import io.mipmill.job.parquet.GroupReader;
import io.mipmill.job.parquet.GroupWriters;
import io.mipmill.job.parquet.Groups;
import io.mipmill.job.parquet.ParquetTypes;
import io.mipmill.job.settings.TableLayout;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** A Parquet table per size, with a row per source. */
record ParquetShards(TableLayout layout, List<FactColumn> facts) implements ShardFormat {
  private static final String OWN_COLUMNS =
      """
      message pictures {
        required binary source (STRING);
        required int32 width;
        required int32 height;
        required binary format (STRING);
        %s
      }
      """;
  private static final MessageType PLAIN =
      MessageTypeParser.parseMessageType(OWN_COLUMNS.formatted("required binary content;"));
  private static final MessageType HUGGINGFACE =
      MessageTypeParser.parseMessageType(
          OWN_COLUMNS.formatted(
              "optional group image { optional binary bytes; optional binary path (STRING); }"));
  private static final Map<String, String> HUGGINGFACE_NOTES =
      Map.of("huggingface", "{\"info\":{\"features\":{\"image\":{\"_type\":\"Image\"}}}}");

  /** Room for the footer and the indexes: a fixed part, and a part in a hundred. */
  private static final int FOOTER_BYTES = 8 << 10;

  @Override
  public String extension() {
    return "parquet";
  }

  @Override
  public String folder(String sizeName) {
    return sizeName + "/";
  }

  @Override
  public Builder start(OutputStream out, Pictures first) throws IOException {
    boolean plain = layout == TableLayout.PLAIN;
    List<Type> fields = new ArrayList<>((plain ? PLAIN : HUGGINGFACE).getFields());
    facts.forEach(fact -> fields.add(typeOf(fact)));
    var own = new MessageType(PLAIN.getName(), List.copyOf(fields));
    List<Type> kept = keptColumns(first);
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Stream.concat(fields.stream(), kept.stream()).forEach(column -> taken.add(column.getName()));
    for (Type column : kept) {
      String name = column.getName();
      if (own.containsField(name.toLowerCase(Locale.ROOT))) {
        while (!taken.add(name)) {
          name = "source_" + name;
        }
      }
      fields.add(ParquetTypes.copy(column, name, column.getRepetition()));
    }
    var schema = new MessageType(own.getName(), fields);
    var file = new StableFooter(out);
    ParquetWriter<Group> writer =
        GroupWriters.ofImages(file, schema, plain ? Map.of() : HUGGINGFACE_NOTES);
    return new TableBuilder(file, writer, schema, kept, this);
  }

  private static Type typeOf(FactColumn fact) {
    return switch (fact.type()) {
      case STRING -> ParquetTypes.text(fact.name());
      case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE).named(fact.name());
    };
  }

  @Override
  public boolean copyWithout(Storage storage, Entry shard, Set<String> sources, OutputStream out)
      throws IOException {
    boolean hasOthers = false;
    try (var reader = new GroupReader(storage, shard);
        ParquetWriter<Group> copy = GroupWriters.ofImages(out, reader.schema(), notesOf(reader))) {
      for (long index = 0, count = reader.rowCount(); index < count; index++) {
        Group row = reader.read(index);
        if (!sources.contains(row.getString("source", 0))) {
          copy.write(row);
          hasOthers = true;
        }
      }
    }
    return hasOthers;
  }

  /** Leaves out the note that Parquet's writer adds by itself. */
  private static Map<String, String> notesOf(GroupReader shard) {
    Map<String, String> notes = new HashMap<>(shard.notes());
    notes.keySet().retainAll(HUGGINGFACE_NOTES.keySet());
    return notes;
  }

  private static List<Type> keptColumns(Pictures pictures) {
    return pictures.columns() == null ? List.of() : pictures.columns().getType().getFields();
  }

  private record TableBuilder(
      StableFooter file,
      ParquetWriter<Group> writer,
      MessageType schema,
      List<Type> kept,
      ParquetShards format)
      implements Builder {
    @Override
    public boolean fits(Pictures pictures, List<Rendition> renditions, long limit) {
      long length = writer.getDataSize() + renditions.get(0).content().length;
      return keptColumns(pictures).equals(kept) && length + length / 100 + FOOTER_BYTES <= limit;
    }

    @Override
    public void add(Pictures pictures, List<Rendition> renditions) throws IOException {
      Rendition rendition = renditions.get(0);
      Group row =
          new SimpleGroup(schema)
              .append("source", pictures.source())
              .append("width", rendition.width())
              .append("height", rendition.height())
              .append("format", rendition.format().label());
      Binary content = Binary.fromConstantByteArray(rendition.content());
      if (format.layout() == TableLayout.PLAIN) {
        row.append("content", content);
      } else {
        row.addGroup("image").append("bytes", content).append("path", pictures.source());
      }
      for (FactColumn fact : format.facts()) {
        Object value = pictures.label().facts().get(fact.name());
        if (value instanceof Double number) {
          row.add(fact.name(), number);
        } else if (value != null) {
          row.add(fact.name(), value.toString());
        }
      }
      Group columns = pictures.columns();
      for (int field = 0; columns != null && field < kept.size(); field++) {
        Groups.copyField(columns, field, row, schema.getFieldCount() - kept.size() + field);
      }
      writer.write(row);
    }

    @Override
    public void finish() throws IOException {
      file.finish(writer);
    }
  }
}
