package io.mipmill.job.manifest;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.FactColumn;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.listing.Stamp;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column of the manifest, the record files and the journals. Columns are only ever added, and
 * each later one is optional, so that older rows read as they are.
 *
 * @param isCompared whether a run needs it to tell what is due
 */
record ManifestColumn(
    String name,
    Kind kind,
    boolean isRequired,
    boolean isCompared,
    Function<ManifestRow, ?> value) {

  /** The types of column. A time is held as milliseconds. */
  enum Kind {
    TEXT,
    INT,
    LONG,
    DOUBLE,
    TIME
  }

  /** Gives the values of one stored row by column name, and null for none. */
  interface Cells {
    @Nullable Object get(String column);
  }

  /** The rows' own version. Added columns do not change it. */
  static final int ROW_VERSION = 1;

  private static final List<FactColumn> FACTS = Resampler.allFactColumns();

  private static final List<ManifestColumn> FIXED =
      List.of(
          required("source", Kind.TEXT, ManifestRow::source),
          required("size", Kind.TEXT, ManifestRow::name),
          required("status", Kind.TEXT, row -> row.status().label()),
          detail(
              "reason", Kind.TEXT, part(ManifestRow::failure, failure -> failure.reason().label())),
          detail("error", Kind.TEXT, part(ManifestRow::failure, ManifestRow.Failure::message)),
          optional("output", Kind.TEXT, part(ManifestRow::output, ManifestRow.Output::path)),
          optional(
              "format", Kind.TEXT, part(ManifestRow::output, output -> output.format().label())),
          detail("width", Kind.INT, part(ManifestRow::output, ManifestRow.Output::width)),
          detail("height", Kind.INT, part(ManifestRow::output, ManifestRow.Output::height)),
          optional("bytes", Kind.LONG, part(ManifestRow::output, ManifestRow.Output::bytes)),
          detail("checksum", Kind.TEXT, part(ManifestRow::output, ManifestRow.Output::checksum)),
          required("input", Kind.TEXT, row -> row.origin().input()),
          required("source_uri", Kind.TEXT, row -> row.origin().uri()),
          required("source_length", Kind.LONG, row -> row.origin().stamp().length()),
          optional("source_modified", Kind.TIME, unless(0L, r -> r.origin().stamp().modified())),
          optional("source_etag", Kind.TEXT, unless("", row -> row.origin().stamp().etag())),
          detail(
              "source_format", Kind.TEXT, part(ManifestRow::info, info -> info.format().label())),
          detail("source_width", Kind.INT, part(ManifestRow::info, SourceInfo::width)),
          detail("source_height", Kind.INT, part(ManifestRow::info, SourceInfo::height)),
          detail("frames", Kind.INT, part(ManifestRow::info, SourceInfo::frames)),
          required("requested_size", Kind.TEXT, ManifestRow::size),
          required("renditions", Kind.INT, ManifestRow::renditions),
          required("fingerprint", Kind.TEXT, ManifestRow::fingerprint),
          required("run", Kind.LONG, row -> row.version().run()),
          required("attempt", Kind.LONG, row -> row.version().attempt()),
          new ManifestColumn("format_version", Kind.INT, true, false, row -> ROW_VERSION),
          optional("release", Kind.TEXT, ManifestRow::release),
          optional("naming", Kind.TEXT, unless("", row -> row.origin().naming())),
          detail(
              "tiles",
              Kind.TEXT,
              unless("", row -> row.output() == null ? "" : row.output().tiles())),
          optional(
              "shard_bytes",
              Kind.LONG,
              unless(0L, row -> row.output() == null ? 0L : row.output().shardBytes())),
          detail("described", Kind.TEXT, unless("", row -> namesOf(row.facts().described()))));

  static final List<ManifestColumn> ALL =
      Stream.concat(FIXED.stream(), FACTS.stream().map(ManifestColumn::of)).toList();

  private static ManifestColumn of(FactColumn fact) {
    Kind kind = fact.type() == FactColumn.Type.DOUBLE ? Kind.DOUBLE : Kind.TEXT;
    return detail(fact.name(), kind, row -> row.facts().values().get(fact.name()));
  }

  private static String namesOf(Set<String> columns) {
    return columns.isEmpty() ? "" : String.join(",", new TreeSet<>(columns));
  }

  private static ManifestColumn required(String name, Kind kind, Function<ManifestRow, ?> value) {
    return new ManifestColumn(name, kind, true, true, value);
  }

  private static ManifestColumn optional(String name, Kind kind, Function<ManifestRow, ?> value) {
    return new ManifestColumn(name, kind, false, true, value);
  }

  private static ManifestColumn detail(String name, Kind kind, Function<ManifestRow, ?> value) {
    return new ManifestColumn(name, kind, false, false, value);
  }

  private static <T> Function<ManifestRow, @Nullable Object> part(
      Function<ManifestRow, @Nullable T> part, Function<T, Object> value) {
    return row -> {
      T found = part.apply(row);
      return found == null ? null : value.apply(found);
    };
  }

  private static Function<ManifestRow, @Nullable Object> unless(
      Object none, Function<ManifestRow, Object> value) {
    return row -> none.equals(value.apply(row)) ? null : value.apply(row);
  }

  /** Puts a row together. Columns that were not read give empty texts and zeros. */
  static ManifestRow rowOf(Cells cells) {
    var in = new Typed(cells);
    var stamp =
        new Stamp(in.number("source_length"), in.number("source_modified"), in.text("source_etag"));
    return new ManifestRow(
        new ManifestRow.Origin(
            in.text("source"), in.text("input"), in.text("source_uri"), stamp, in.text("naming")),
        in.text("requested_size"),
        in.text("fingerprint"),
        in.integer("renditions"),
        RowStatus.valueOf(in.constant("status")),
        new ManifestRow.Version(in.number("run"), in.number("attempt")),
        in.has("release") ? in.text("release") : ManifestRow.FIRST_RELEASE,
        in.has("source_format") ? info(in) : null,
        in.has("described") ? facts(in) : ManifestRow.Facts.NONE,
        in.has("output") ? output(in) : null,
        in.has("reason")
            ? new ManifestRow.Failure(Reason.valueOf(in.constant("reason")), in.text("error"))
            : null);
  }

  private static ManifestRow.Facts facts(Typed in) {
    Set<String> described = Set.of(in.text("described").split(","));
    Map<String, Object> values = new HashMap<>();
    for (String column : described) {
      Object value = in.cells().get(column);
      if (value != null) {
        values.put(column, value);
      }
    }
    return new ManifestRow.Facts(described, values);
  }

  private static SourceInfo info(Typed in) {
    return new SourceInfo(
        Format.valueOf(in.constant("source_format")),
        in.integer("source_width"),
        in.integer("source_height"),
        in.integer("frames"));
  }

  private static ManifestRow.Output output(Typed in) {
    return new ManifestRow.Output(
        in.text("size"),
        in.text("output"),
        Format.valueOf(in.constant("format")),
        in.integer("width"),
        in.integer("height"),
        in.number("bytes"),
        in.text("checksum"),
        in.text("tiles"),
        in.number("shard_bytes"));
  }

  private record Typed(Cells cells) {
    boolean has(String column) {
      return cells.get(column) != null;
    }

    String text(String column) {
      return cells.get(column) instanceof String text ? text : "";
    }

    String constant(String column) {
      return text(column).toUpperCase(Locale.ROOT).replace('-', '_');
    }

    int integer(String column) {
      return (int) number(column);
    }

    long number(String column) {
      return cells.get(column) instanceof Number number ? number.longValue() : 0;
    }
  }
}
