package io.mipmill.job.table;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;

/**
 * A row as a scan passes it. Spark reuses its values for the next row.
 *
 * @param container the number of the file or query that it is in
 * @param index its place there
 * @param partitions the values that the folders of its file spell out
 */
record ScannedRow(
    int container,
    long index,
    RowLayout layout,
    InternalRow values,
    List<DataType> types,
    Map<String, String> partitions) {

  List<Cell> cells() {
    return layout.cells(values, types, partitions);
  }
}
