package io.mipmill.job.sink;

import io.mipmill.core.result.Rendition;
import io.mipmill.job.parquet.GroupReader;
import io.mipmill.job.parquet.GroupWriters;
import io.mipmill.job.parquet.Groups;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** A Parquet table per size, with a row per source. */
record ParquetShards() implements ShardFormat {
  private static final MessageType OWN_COLUMNS =
      MessageTypeParser.parseMessageType(
          """
          message pictures {
            required binary source (STRING);
            required int32 width;
            required int32 height;
            required binary format (STRING);
            required binary content;
          }
          """);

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
    List<Type> kept = keptColumns(first);
    List<Type> fields = new ArrayList<>(OWN_COLUMNS.getFields());
    for (Type column : kept) {
      boolean clashes = OWN_COLUMNS.containsField(column.getName().toLowerCase(Locale.ROOT));
      fields.add(clashes ? renamed(column, "source_" + column.getName()) : column);
    }
    var schema = new MessageType(OWN_COLUMNS.getName(), fields);
    var file = new StableFooter(out);
    return new TableBuilder(file, GroupWriters.ofImages(file, schema), schema, kept);
  }

  @Override
  public boolean copyWithout(Storage storage, Entry shard, Set<String> sources, OutputStream out)
      throws IOException {
    boolean hasOthers = false;
    try (var reader = new GroupReader(storage, shard);
        ParquetWriter<Group> copy = GroupWriters.ofImages(out, reader.schema())) {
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

  private static List<Type> keptColumns(Pictures pictures) {
    return pictures.columns() == null ? List.of() : pictures.columns().getType().getFields();
  }

  private static Type renamed(Type column, String name) {
    if (!column.isPrimitive()) {
      return Types.buildGroup(column.getRepetition())
          .as(column.getLogicalTypeAnnotation())
          .addFields(column.asGroupType().getFields().toArray(Type[]::new))
          .named(name);
    }
    PrimitiveType primitive = column.asPrimitiveType();
    return Types.primitive(primitive.getPrimitiveTypeName(), column.getRepetition())
        .length(primitive.getTypeLength())
        .as(column.getLogicalTypeAnnotation())
        .named(name);
  }

  private record TableBuilder(
      StableFooter file, ParquetWriter<Group> writer, MessageType schema, List<Type> kept)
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
              .append("format", rendition.format().label())
              .append("content", Binary.fromConstantByteArray(rendition.content()));
      Group columns = pictures.columns();
      for (int field = 0; columns != null && field < kept.size(); field++) {
        Groups.copyField(columns, field, row, OWN_COLUMNS.getFieldCount() + field);
      }
      writer.write(row);
    }

    @Override
    public void finish() throws IOException {
      file.finish(writer);
    }
  }
}
