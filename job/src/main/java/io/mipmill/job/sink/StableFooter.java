package io.mipmill.job.sink;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetWriter;

/**
 * Makes the same rows give the same Parquet file in any JVM. Parquet lists a column's encodings in
 * the order of their identity hashes, so the end of the file is held back while they are sorted.
 */
final class StableFooter extends FilterOutputStream {
  /** The footer's length, and "PAR1". */
  private static final int TRAILER_BYTES = 8;

  StableFooter(OutputStream out) {
    super(out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    out.write(bytes, offset, length);
  }

  /** Closes the writer that writes to this stream. The stream below stays open. */
  void finish(ParquetWriter<?> writer) throws IOException {
    OutputStream file = out;
    var heldBack = new ByteArrayOutputStream();
    out = heldBack;
    writer.close();

    byte[] end = heldBack.toByteArray();
    int trailer = end.length - TRAILER_BYTES;
    int length = ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getInt(trailer);
    FileMetaData footer =
        Util.readFileMetaData(new ByteArrayInputStream(end, trailer - length, length));
    footer.getRow_groups().stream()
        .flatMap(rowGroup -> rowGroup.getColumns().stream())
        .forEach(column -> Collections.sort(column.getMeta_data().getEncodings()));

    file.write(end, 0, trailer - length);
    Util.writeFileMetaData(footer, file);
    file.write(end, trailer, TRAILER_BYTES);
  }
}
