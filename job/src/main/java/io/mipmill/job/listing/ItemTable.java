package io.mipmill.job.listing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Items as the rows of a DataFrame. Its columns may be followed by others. */
public final class ItemTable {
  /**
   * The columns. {@code body} names the kind of {@link Body}, and is null for a whole file; {@code
   * part} holds its fields as JSON. {@code unlisted} marks what may hide sources.
   */
  public static final StructType SCHEMA =
      new StructType()
          .add("path", DataTypes.StringType)
          .add("input", DataTypes.StringType)
          .add("store", DataTypes.StringType)
          .add("file", DataTypes.StringType)
          .add("length", DataTypes.LongType)
          .add("modified", DataTypes.LongType)
          .add("etag", DataTypes.StringType)
          .add("problem", DataTypes.StringType)
          .add("body", DataTypes.StringType)
          .add("part", DataTypes.StringType)
          .add("unlisted", DataTypes.BooleanType);

  private static final Body WHOLE_FILE = new Body.WholeFile();

  private ItemTable() {}

  /** Returns an item's values, in the order of {@link #SCHEMA}, and then some more. */
  public static Row encode(Item item, @Nullable Object... more) {
    Entry file = item.file();
    boolean whole = item.body() instanceof Body.WholeFile;
    @Nullable Object[] own = {
      item.path(),
      item.input(),
      file.location().root(),
      file.location().path(),
      file.length(),
      file.modified(),
      file.etag(),
      file.kind() == Entry.Kind.PROBLEM ? file.problem() : null,
      whole ? null : item.body().getClass().getSimpleName(),
      whole ? null : BodyJson.write(item.body()),
      item.body() instanceof Body.Gap
    };
    return RowFactory.create(ArrayUtils.addAll(own, more));
  }

  /** Returns the item in the first columns of a row. */
  public static Item decode(Row row) {
    boolean readable = row.isNullAt(7);
    var file =
        new Entry(
            new Location(row.getString(2), row.getString(3)),
            readable ? Entry.Kind.FILE : Entry.Kind.PROBLEM,
            row.getLong(4),
            row.getLong(5),
            row.getString(6),
            readable ? "" : row.getString(7));
    Body body = row.isNullAt(8) ? WHOLE_FILE : BodyJson.read(row.getString(8), row.getString(9));
    return new Item(row.getString(0), row.getString(1), file, body);
  }

  /** Apart, so that a run over whole files never starts Jackson. */
  private static final class BodyJson {
    private static final ObjectMapper JSON =
        new ObjectMapper()
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    private static final Map<String, Class<?>> KINDS =
        Stream.of(Body.class.getPermittedSubclasses())
            .collect(Collectors.toMap(Class::getSimpleName, kind -> kind));

    static String write(Body body) {
      try {
        return JSON.writeValueAsString(body);
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }

    static Body read(String kind, String json) {
      try {
        return (Body) JSON.readValue(json, KINDS.get(kind));
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
