package io.mipmill.job.settings;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** An input that is no folder, but rows that Spark computes. */
public final class Query implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Starts the name of a query, and the URI of its rows. No store has this scheme. */
  public static final String SCHEME = "table:";

  /** Stands in while settings are checked without Spark. */
  public static final Query UNRESOLVED = new Query(null, "", List.of());

  private final transient @Nullable Dataset<Row> rows;
  private final String tables;
  private final List<String> locations;

  /**
   * Describes some rows.
   *
   * @param tables the names of the tables that they come from
   * @param locations the files and folders of those tables, as far as Spark tells
   */
  public Query(@Nullable Dataset<Row> rows, String tables, List<String> locations) {
    this.rows = rows;
    this.tables = tables;
    this.locations = List.copyOf(locations);
  }

  /** Returns the rows. Only the driver has them. */
  public Dataset<Row> rows() {
    return Objects.requireNonNull(rows);
  }

  /** Returns its name as an input, which follows from its tables and not from its filters. */
  public String name() {
    return SCHEME + "/" + tables;
  }

  /** Returns the URIs of the files and folders that it is known to read. */
  public List<String> locations() {
    return locations;
  }
}
