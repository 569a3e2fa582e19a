package io.mipmill.job.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.charset.Text;
import io.mipmill.job.parquet.GroupBytes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/**
 * What a listing learns of one image of a row. It holds no image bytes.
 *
 * @param container the number of the file or query that it is in
 * @param element as in {@link Cell}, or {@link #EMPTY_LIST}
 * @param bytes the length of the stored value, if that was read
 * @param digest of the stored value, if that was read
 * @param link the URI of the image, if the row only points at it
 * @param kept for such a row, its kept columns in base64
 */
@DefaultSerializer(JavaSerializer.class)
record RowEntry(
    int container,
    long row,
    int element,
    String key,
    long bytes,
    String digest,
    String version,
    String link,
    String kept)
    implements Serializable {
  /** Stands for a row whose list has no image, so that it is counted. */
  static final int EMPTY_LIST = -2;

  /** The columns of {@link #toRow}. */
  static final String COLUMNS =
      "container INT, row BIGINT, element INT, key STRING, bytes BIGINT, digest STRING,"
          + " version STRING, link STRING, kept STRING";

  static List<RowEntry> of(ScannedRow row) {
    boolean links = row.layout().hasLinks();
    List<RowEntry> entries = new ArrayList<>();
    for (Cell cell : row.cells()) {
      String digest = cell.statedVersion() == null || links ? cell.digest() : "";
      entries.add(
          new RowEntry(
              row.container(),
              row.index(),
              cell.element(),
              cell.key(),
              cell.value().length,
              digest,
              cell.version(digest),
              links ? Text.unquote(Text.trim(cell.link())) : "",
              links && cell.kept() != null
                  ? Base64.getEncoder().encodeToString(GroupBytes.of(cell.kept()))
                  : ""));
    }
    return entries.isEmpty()
        ? List.of(new RowEntry(row.container(), row.index(), EMPTY_LIST, "", 0, "", "", "", ""))
        : entries;
  }

  /** Undoes {@link #toRow}. */
  static RowEntry of(Row row) {
    return new RowEntry(
        row.getInt(0),
        row.getLong(1),
        row.getInt(2),
        row.getString(3),
        row.getLong(4),
        row.getString(5),
        row.getString(6),
        row.getString(7),
        row.getString(8));
  }

  /** Returns its components, followed by some more values. */
  Row toRow(Object... more) {
    List<Object> values =
        new ArrayList<>(List.of(container, row, element, key, bytes, digest, version, link, kept));
    values.addAll(List.of(more));
    return RowFactory.create(values.toArray());
  }

  RowEntry in(int newContainer) {
    return new RowEntry(newContainer, row, element, key, bytes, digest, version, link, kept);
  }
}
