package io.mipmill.job.plan;

import io.mipmill.job.listing.ItemTable;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.ManifestTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Work as the rows of a DataFrame: an item's columns, and what to do about it. */
public final class WorkTable {
  private static final int FIRST = ItemTable.SCHEMA.size();
  private static final DataType TEXTS = DataTypes.createArrayType(DataTypes.StringType);
  private static final ManifestTable.Decoder ROWS = ManifestTable.Decoder.of(ManifestTable.SCHEMA);

  /** The columns. */
  public static final StructType SCHEMA =
      ItemTable.SCHEMA
          .add("sizes", TEXTS)
          .add("taken_names", TEXTS)
          .add("taken_by", TEXTS)
          .add("collision", DataTypes.StringType)
          .add("resumed", DataTypes.BooleanType)
          .add("renewed", DataTypes.createArrayType(ManifestTable.SCHEMA))
          .add("lacks_facts", DataTypes.BooleanType)
          .add("outgoing", DataTypes.createArrayType(ManifestTable.SCHEMA));

  private WorkTable() {}

  /** Returns the values in the order of {@link #SCHEMA}, and then some more. */
  static Row encode(Work work, Object... more) {
    Map<String, String> taken = new TreeMap<>(work.taken());
    @Nullable Object[] own = {
      work.sizes().toArray(String[]::new),
      taken.keySet().toArray(String[]::new),
      taken.values().toArray(String[]::new),
      work.collision(),
      work.resumed(),
      structsOf(work.renewed()),
      work.lacksFacts(),
      structsOf(work.outgoing())
    };
    return ItemTable.encode(work.item(), ArrayUtils.addAll(own, more));
  }

  private static Row[] structsOf(List<ManifestRow> rows) {
    return rows.stream().map(ManifestTable::encode).toArray(Row[]::new);
  }

  /** Returns the work in a row. */
  public static Work decode(Row row) {
    List<String> names = listAt(row, FIRST + 1, String.class);
    List<String> owners = listAt(row, FIRST + 2, String.class);
    Map<String, String> taken = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      taken.put(names.get(i), owners.get(i));
    }
    return new Work(
        ItemTable.decode(row),
        Set.copyOf(listAt(row, FIRST, String.class)),
        taken,
        row.getString(FIRST + 3),
        row.getBoolean(FIRST + 4),
        rowsAt(row, FIRST + 5),
        row.getBoolean(FIRST + 6),
        rowsAt(row, FIRST + 7));
  }

  private static List<ManifestRow> rowsAt(Row row, int index) {
    return listAt(row, index, Row.class).stream().map(ROWS::decode).toList();
  }

  /** Where Catalyst finds it needless to encode a row, the row arrives with its Java arrays. */
  private static <T> List<T> listAt(Row row, int index, Class<T> type) {
    List<?> values = row.get(index) instanceof Object[] array ? List.of(array) : row.getList(index);
    return values.stream().map(type::cast).toList();
  }
}
