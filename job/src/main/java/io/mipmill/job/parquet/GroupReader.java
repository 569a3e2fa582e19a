package io.mipmill.job.parquet;

import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.ParquetFiles;
import io.mipmill.job.storage.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Reads rows of one Parquet file by number, with no query to plan. Quick in rising order. */
public final class GroupReader implements Closeable {
  private final ParquetFileReader file;
  private final long rowCount;
  private @Nullable RecordReader<Group> records;
  private long next;
  private long rowGroupEnd;

  /** Reads the footer. */
  public GroupReader(Storage storage, Entry entry) throws IOException {
    file =
        ParquetFileReader.open(
            ParquetFiles.input(storage, entry),
            HadoopReadOptions.builder(new Configuration(false)).build());
    rowCount = file.getRecordCount();
  }

  /** Returns the schema of the file. */
  public MessageType schema() {
    return file.getFileMetaData().getSchema();
  }

  /** Returns the number of rows. */
  public long rowCount() {
    return rowCount;
  }

  /** Returns the file's own notes, such as which features Hugging Face is to see in it. */
  public Map<String, String> notes() {
    return file.getFileMetaData().getKeyValueMetaData();
  }

  /** Returns the number of the first row after the row group that holds this one. */
  public long endOfRowGroup(long row) {
    long end = 0;
    for (int index = 0; row >= end; index++) {
      end += file.getRowGroups().get(index).getRowCount();
    }
    return end;
  }

  /** Returns a row. */
  public Group read(long row) throws IOException {
    if (records == null || row < next || row >= rowGroupEnd) {
      records = null; // Two row groups might not fit in memory.
      records = openRowGroupOf(row);
    }
    RecordReader<Group> reader = records;
    records = null; // Stays so after a fault, which leaves the columns out of step.
    for (; next < row; next++) {
      reader.read();
    }
    Group group = reader.read();
    next++;
    records = reader;
    return group;
  }

  private RecordReader<Group> openRowGroupOf(long row) throws IOException {
    List<BlockMetaData> rowGroups = file.getRowGroups();
    int index = -1;
    rowGroupEnd = 0;
    while (row >= rowGroupEnd) {
      next = rowGroupEnd;
      rowGroupEnd += rowGroups.get(++index).getRowCount();
    }
    return new ColumnIOFactory(file.getFileMetaData().getCreatedBy())
        .getColumnIO(schema())
        .getRecordReader(file.readRowGroup(index), new GroupRecordConverter(schema()));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
