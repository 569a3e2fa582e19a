package io.mipmill.job.table;

import io.mipmill.job.listing.Item;
import io.mipmill.job.storage.Location;
import java.io.Serializable;

/**
 * A file or query that holds rows.
 *
 * @param table the number of the table that it is part of
 * @param rows how many rows it has, if it is a Parquet file; {@link #UNNUMBERED} if it is no file
 * @param base where its relative URIs start
 */
record Container(Item file, int table, long rows, Location base) implements Serializable {
  /** For a query, whose rows have no lasting order. */
  static final long UNNUMBERED = -1;

  /** Returns the folder that the path of a listed file starts at. */
  static Location baseOf(Item file) {
    Location base = file.file().location();
    for (int parts = file.path().split("/", -1).length; parts > 0; parts--) {
      base = base.parent();
    }
    return base;
  }

  /** Returns whether each row has a place that lasts as long as the file does. */
  boolean isFile() {
    return rows != UNNUMBERED;
  }
}
