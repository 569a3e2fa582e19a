package io.mipmill.job.manifest;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.listing.Stamp;
import io.mipmill.job.parquet.Groups;
import io.mipmill.job.summary.JobException;
import java.util.Locale;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType;

/** The columns of the manifest, the ledger and the journal. */
final class RowFormat {
  static final int VERSION = 1;

  static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message manifest {
            required binary source (STRING);
            required binary size (STRING);
            required binary status (STRING);
            optional binary reason (STRING);
            optional binary error (STRING);
            optional binary output (STRING);
            optional binary format (STRING);
            optional int32 width;
            optional int32 height;
            optional int64 bytes;
            optional binary checksum (STRING);
            required binary input (STRING);
            required binary source_uri (STRING);
            required int64 source_length;
            optional int64 source_modified (TIMESTAMP(MILLIS,true));
            optional binary source_etag (STRING);
            optional binary source_format (STRING);
            optional int32 source_width;
            optional int32 source_height;
            optional int32 frames;
            required binary requested_size (STRING);
            required int32 renditions;
            required binary fingerprint (STRING);
            required int64 run;
            required int64 attempt;
            required int32 format_version;
          }
          """);

  private RowFormat() {}

  static void requireKnown(int version, Object where) {
    if (version > VERSION) {
      throw new JobException(
          ("The manifest at %s has format version %d, which is newer than this mipmill reads (%d)."
                  + " Upgrade mipmill, or choose another --output.")
              .formatted(where, version, VERSION));
    }
  }

  static Group toGroup(Row row) {
    Stamp stamp = row.origin().stamp();
    Group group =
        new SimpleGroup(SCHEMA)
            .append("source", row.source())
            .append("size", row.name())
            .append("status", row.status().label())
            .append("input", row.origin().input())
            .append("source_uri", row.origin().uri())
            .append("source_length", stamp.length())
            .append("requested_size", row.size())
            .append("renditions", row.renditions())
            .append("fingerprint", row.fingerprint())
            .append("run", row.version().run())
            .append("attempt", row.version().attempt())
            .append("format_version", VERSION);
    if (stamp.modified() != 0) {
      group.add("source_modified", stamp.modified());
    }
    if (!stamp.etag().isEmpty()) {
      group.add("source_etag", stamp.etag());
    }
    Row.Failure failure = row.failure();
    if (failure != null) {
      group.append("reason", failure.reason().label()).append("error", failure.message());
    }
    Row.Output output = row.output();
    if (output != null) {
      group
          .append("output", output.path())
          .append("format", output.format().label())
          .append("width", output.width())
          .append("height", output.height())
          .append("bytes", output.bytes())
          .append("checksum", output.checksum());
    }
    SourceInfo info = row.info();
    if (info != null) {
      group
          .append("source_format", info.format().label())
          .append("source_width", info.width())
          .append("source_height", info.height())
          .append("frames", info.frames());
    }
    return group;
  }

  static Row toRow(Group group, Object file) {
    var in = new Fields(group);
    // A later version may give even this column another type.
    requireKnown(
        Integer.parseInt(
            group.getValueToString(group.getType().getFieldIndex("format_version"), 0)),
        file);
    var stamp =
        new Stamp(
            in.number("source_length"),
            in.has("source_modified") ? in.millis("source_modified") : 0,
            in.has("source_etag") ? in.text("source_etag") : "");
    return new Row(
        new Row.Origin(in.text("source"), in.text("input"), in.text("source_uri"), stamp),
        in.text("requested_size"),
        in.text("fingerprint"),
        in.integer("renditions"),
        Status.valueOf(in.constant("status")),
        new Row.Version(in.number("run"), in.number("attempt")),
        in.has("source_format") ? info(in) : null,
        in.has("output") ? output(in) : null,
        in.has("reason")
            ? new Row.Failure(Reason.valueOf(in.constant("reason")), in.text("error"))
            : null);
  }

  private static SourceInfo info(Fields in) {
    return new SourceInfo(
        Format.valueOf(in.constant("source_format")),
        in.integer("source_width"),
        in.integer("source_height"),
        in.integer("frames"));
  }

  private static Row.Output output(Fields in) {
    return new Row.Output(
        in.text("size"),
        in.text("output"),
        Format.valueOf(in.constant("format")),
        in.integer("width"),
        in.integer("height"),
        in.number("bytes"),
        in.text("checksum"));
  }

  private record Fields(Group group) {
    boolean has(String column) {
      return group.getFieldRepetitionCount(column) > 0;
    }

    String text(String column) {
      return group.getString(column, 0);
    }

    String constant(String column) {
      return text(column).toUpperCase(Locale.ROOT).replace('-', '_');
    }

    int integer(String column) {
      return group.getInteger(column, 0);
    }

    /** A manifest that Spark has copied or filtered has its times in another type. */
    long millis(String column) {
      PrimitiveType type = group.getType().getType(column).asPrimitiveType();
      if (type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT96) {
        return Groups.instant(group.getInt96(column, 0)).toEpochMilli();
      }
      boolean micros =
          type.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
              && time.getUnit() == TimeUnit.MICROS;
      return micros ? number(column) / 1000 : number(column);
    }

    long number(String column) {
      return group.getLong(column, 0);
    }
  }
}
