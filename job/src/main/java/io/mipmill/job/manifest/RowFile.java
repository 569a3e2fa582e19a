package io.mipmill.job.manifest;

import io.mipmill.job.parquet.GroupReader;
import io.mipmill.job.parquet.GroupWriters;
import io.mipmill.job.parquet.Groups;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.summary.JobException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * One Parquet file of rows, built in memory so that it can be put in one atomic step. Tasks write
 * these between pictures, where no query can run.
 */
final class RowFile {
  private static final MessageType SCHEMA =
      new MessageType("manifest", ManifestColumn.ALL.stream().map(RowFile::typeOf).toList());

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final ParquetWriter<Group> writer;
  private long rows;
  private long condemned;
  private long announced;

  RowFile() throws IOException {
    writer = GroupWriters.ofRecords(bytes, SCHEMA);
  }

  private static Type typeOf(ManifestColumn column) {
    Type.Repetition repetition =
        column.isRequired() ? Type.Repetition.REQUIRED : Type.Repetition.OPTIONAL;
    Types.PrimitiveBuilder<PrimitiveType> type =
        switch (column.kind()) {
          case TEXT ->
              Types.primitive(PrimitiveTypeName.BINARY, repetition)
                  .as(LogicalTypeAnnotation.stringType());
          case INT -> Types.primitive(PrimitiveTypeName.INT32, repetition);
          case LONG -> Types.primitive(PrimitiveTypeName.INT64, repetition);
          case DOUBLE -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition);
          case TIME ->
              Types.primitive(PrimitiveTypeName.INT64, repetition)
                  .as(LogicalTypeAnnotation.timestampType(true, TimeUnit.MILLIS));
        };
    return type.named(column.name());
  }

  void add(ManifestRow row) throws IOException {
    Group group = new SimpleGroup(SCHEMA);
    for (int field = 0; field < ManifestColumn.ALL.size(); field++) {
      Object value = ManifestColumn.ALL.get(field).value().apply(row);
      if (value instanceof String text) {
        group.add(field, text);
      } else if (value instanceof Integer number) {
        group.add(field, number.intValue());
      } else if (value instanceof Long number) {
        group.add(field, number.longValue());
      } else if (value instanceof Double number) {
        group.add(field, number.doubleValue());
      }
    }
    writer.write(group);
    rows++;
    condemned += row.status().isCondemned() ? 1 : 0;
    announced += row.status() == RowStatus.ANNOUNCED ? 1 : 0;
  }

  /** Stores the file under a name that no other has, and describes it. */
  RecordFile put(Claim claim, Location file, boolean isPublic) throws IOException {
    writer.close();
    claim.storage().put(file, bytes.toByteArray());
    String path = claim.folder().own("").relativize(file);
    return new RecordFile(path, bytes.size(), rows, isPublic, condemned, announced);
  }

  /**
   * Reads a file.
   *
   * @param remedy what to do if it is damaged
   */
  static List<ManifestRow> read(Storage storage, Entry file, String remedy) throws IOException {
    List<ManifestRow> rows = new ArrayList<>();
    try (var reader = new GroupReader(storage, file)) {
      for (long row = 0, count = reader.rowCount(); row < count; row++) {
        Group group = reader.read(row);
        // A later version may give even this column another type.
        String version = group.getValueToString(group.getType().getFieldIndex("format_version"), 0);
        FolderState.requireKnown(Integer.parseInt(version), file.location());
        rows.add(ManifestColumn.rowOf(column -> valueOf(group, column)));
      }
      return rows;
    } catch (JobException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      StoreFault.rethrowFrom(e);
      throw new JobException(
          "Cannot read %s: %s. %s".formatted(file.location(), e.getMessage(), remedy), e);
    }
  }

  private static @Nullable Object valueOf(Group group, String column) {
    GroupType schema = group.getType();
    int field = schema.containsField(column) ? schema.getFieldIndex(column) : -1;
    if (field < 0 || group.getFieldRepetitionCount(field) == 0) {
      return null;
    }
    PrimitiveType type = schema.getType(field).asPrimitiveType();
    // A manifest that Spark has copied or filtered has its times in another type.
    boolean micros =
        type.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
            && time.getUnit() == TimeUnit.MICROS;
    return switch (type.getPrimitiveTypeName()) {
      case INT32 -> Integer.valueOf(group.getInteger(field, 0));
      case INT64 -> Long.valueOf(group.getLong(field, 0) / (micros ? 1000 : 1));
      case INT96 -> Long.valueOf(Groups.instant(group.getInt96(field, 0)).toEpochMilli());
      case DOUBLE -> Double.valueOf(group.getDouble(field, 0));
      default -> group.getString(field, 0);
    };
  }
}
