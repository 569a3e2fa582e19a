package io.mipmill.job.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.parquet.GroupReader;
import io.mipmill.job.parquet.PortableSchema;
import io.mipmill.job.source.SourceFault;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * What a Parquet file says of itself. Spark would fail a whole table for one file that it cannot
 * open, so each is looked at first.
 *
 * @param file not readable if it is no Parquet file, or a damaged one
 */
@DefaultSerializer(JavaSerializer.class)
record Footer(Item file, PortableSchema schema, long rows) implements Serializable {
  private static final byte[] MAGIC = {'P', 'A', 'R', '1'};
  private static final String DAMAGED = "The Parquet file is damaged";
  private static final String NO_CODEC =
      "The Parquet file needs a codec that this Spark lacks (%s). Write it with Snappy or"
          + " Zstandard, or add the codec's jar.";

  static Footer read(Storage storage, Item file) throws IOException {
    Body fault = new Body.Ignored();
    try {
      if (file.name().toLowerCase(Locale.ROOT).endsWith(".parquet")
          || Arrays.equals(storage.head(file.file(), MAGIC.length), MAGIC)) {
        try (var reader = new GroupReader(storage, file.file())) {
          var schema = new PortableSchema(reader.schema().getFields());
          return new Footer(file, schema, reader.rowCount());
        }
      }
    } catch (IOException | RuntimeException e) {
      fault = SourceFault.damage(DAMAGED, e).toGap();
    }
    return new Footer(file.as(file.path(), fault), new PortableSchema(List.of()), 0);
  }

  /** Finds out why a scan passed over a row of a file, which it does not tell. */
  static Item explainMissing(Storage storage, Item file, long row) throws IOException {
    Body gap;
    try (var reader = new GroupReader(storage, file.file())) {
      reader.read(row);
      gap = new Body.Gap(Reason.IO, "Row " + row + " of the Parquet file could not be read.");
    } catch (IOException | RuntimeException e) {
      gap =
          ExceptionUtils.getRootCause(e) instanceof ClassNotFoundException codec
              ? new Body.Gap(Reason.UNSUPPORTED, NO_CODEC.formatted(codec.getMessage()))
              : SourceFault.damage(DAMAGED + " at row " + row, e).toGap();
    }
    return file.as(file.path(), gap);
  }
}
