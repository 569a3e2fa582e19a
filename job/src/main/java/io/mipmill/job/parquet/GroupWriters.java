package io.mipmill.job.parquet;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;

/** Writes Parquet straight from a task, with no query to plan and no committer. */
public final class GroupWriters {
  /** Small, since a task may write a table per MIP level at once, each buffering a row group. */
  private static final long ROW_GROUP_BYTES = 16L << 20;

  /** The default would keep two whole images per row group in the footer. */
  private static final int STATISTICS_BYTES = 128;

  private GroupWriters() {}

  /** Starts a file of small rows. Closing the writer leaves the stream open. */
  public static ParquetWriter<Group> ofRecords(OutputStream out, MessageType schema)
      throws IOException {
    return builder(out, schema).withCompressionCodec(CompressionCodecName.SNAPPY).build();
  }

  /** Starts a file of images, which are compressed already and may each be large. */
  public static ParquetWriter<Group> ofImages(
      OutputStream out, MessageType schema, Map<String, String> notes) throws IOException {
    return builder(out, schema)
        .withExtraMetaData(notes)
        .withMinRowCountForPageSizeCheck(1)
        .withMaxRowCountForPageSizeCheck(16)
        .build();
  }

  private static ExampleParquetWriter.Builder builder(OutputStream out, MessageType schema) {
    return ExampleParquetWriter.builder(new StreamFile(out))
        .withConf(new Configuration(false))
        .withType(schema)
        .withDictionaryEncoding(false)
        .withStatisticsTruncateLength(STATISTICS_BYTES)
        .withRowGroupSize(ROW_GROUP_BYTES);
  }

  private static final class StreamFile extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    StreamFile(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      position += length;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
