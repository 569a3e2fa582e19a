package io.mipmill.job.table;

import io.mipmill.job.listing.Item;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A Delta, Iceberg or Hudi table. Its Parquet files also hold rows that were deleted or replaced,
 * and only its log tells which.
 *
 * @param format the name of the format, which in lower case is also that of Spark's source
 */
record LoggedTable(String format, Location root) {
  private static final Pattern LOG =
      Pattern.compile(
          "(?s)(.*)/(?:(?<delta>_delta_log/[^/]+)|(?<hudi>\\.hoodie/hoodie\\.properties)"
              + "|metadata/[^/]+\\.metadata\\.json(?:\\.gz)?)");

  /** Returns the table of whose log a file is part. */
  static Optional<LoggedTable> ofLog(Location file) {
    Matcher log = LOG.matcher(file.path());
    if (!log.matches()) {
      return Optional.empty();
    }
    String format =
        log.group("delta") != null ? "Delta" : log.group("hudi") != null ? "Hudi" : "Iceberg";
    return Optional.of(new LoggedTable(format, file.parent().parent()));
  }

  /**
   * Returns the table that an input is, given its files.
   *
   * @throws JobException if the input is only part of such a table, or holds one among other files
   */
  static Optional<LoggedTable> ofInput(Storage storage, List<Item> files) throws IOException {
    String input = files.get(0).input();
    List<LoggedTable> inside =
        files.stream().flatMap(file -> ofLog(file.file().location()).stream()).distinct().toList();
    for (LoggedTable table : inside) {
      if (table.root().toString().equals(input)) {
        return Optional.of(table);
      }
    }
    Optional<LoggedTable> other =
        inside.isEmpty() ? around(storage, files) : inside.stream().findFirst();
    if (other.isPresent()) {
      throw new JobException(
          ("The input %s has files of the %s table %s, which may hold deleted rows. Give that"
                  + " table's folder as an --input of its own, or choose rows with --query.")
              .formatted(input, other.get().format(), other.get().root()));
    }
    return Optional.empty();
  }

  /** Looks for a log that the listing cannot have seen. A single file is read as it is. */
  private static Optional<LoggedTable> around(Storage storage, List<Item> files)
      throws IOException {
    Set<Location> seen = new HashSet<>();
    for (Item file : files) {
      Location base = Container.baseOf(file);
      boolean isGlob = !base.toString().equals(file.input());
      Location folder = isGlob ? file.file().location().parent() : base;
      for (; !file.uri().equals(file.input()) && seen.add(folder); folder = folder.parent()) {
        Optional<LoggedTable> table =
            folder.name().contains("=") ? Optional.empty() : at(storage, folder);
        if (table.isPresent()) {
          return table;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<LoggedTable> at(Storage storage, Location folder) throws IOException {
    Location second =
        folder.name().equals("data")
            ? folder.parent().resolve("metadata")
            : folder.resolve(".hoodie");
    for (Location log : List.of(folder.resolve("_delta_log"), second)) {
      try {
        if (storage.stat(log).filter(entry -> entry.kind() == Entry.Kind.FOLDER).isPresent()) {
          try (Stream<Entry> entries = storage.children(log)) {
            Optional<LoggedTable> table =
                entries
                    .map(entry -> ofLog(entry.location()))
                    .filter(Optional::isPresent)
                    .findFirst()
                    .flatMap(found -> found);
            if (table.isPresent()) {
              return table;
            }
          }
        }
      } catch (FileFault e) {
        return Optional.empty(); // A user need not have any right to the folders above the input.
      }
    }
    return Optional.empty();
  }

  /** Returns its current rows, or fails with the command that would read them. */
  Dataset<Row> open(SparkSession spark, Storage storage) throws IOException {
    if (format.equals("Iceberg")
        && storage.stat(root.resolve("metadata/version-hint.text")).isEmpty()) {
      throw new JobException(
          ("%s is an Iceberg table whose current rows only its catalog knows. Read it by its name:"
                  + " %s --conf spark.sql.catalog.lake=org.apache.iceberg.spark.SparkCatalog"
                  + " (and that catalog's settings) mipmill.jar --query 'SELECT * FROM"
                  + " lake.DATABASE.TABLE' ...")
              .formatted(root, submit(spark)));
    }
    try {
      return spark.read().format(format.toLowerCase(Locale.ROOT)).load(root.toString());
    } catch (Exception | LinkageError | ServiceConfigurationError e) {
      // Scala throws checked exceptions without declaring them.
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new JobException(
          ("%s is a table in %s format, which has to be read through its log, and this Spark"
                  + " cannot (%s). With Spark %s, run: %s mipmill.jar --read table --input %s ...")
              .formatted(
                  root,
                  format,
                  cause.contains("DATA_SOURCE_NOT_FOUND") ? "it lacks the format's jar" : cause,
                  isThree(spark) ? "3.5" : "4.1",
                  submit(spark),
                  root),
          e);
    }
  }

  private String submit(SparkSession spark) {
    boolean three = isThree(spark);
    return "spark-submit --packages "
        + switch (format) {
          case "Delta" ->
              (three ? "io.delta:delta-spark_2.12:3.3.3" : "io.delta:delta-spark_4.1_2.13:4.4.1")
                  + " --conf spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension --conf"
                  + " spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog";
          case "Iceberg" ->
              "org.apache.iceberg:iceberg-spark-runtime-%s:1.12.0"
                  .formatted(three ? "3.5_2.12" : "4.1_2.13");
          default -> "HUDI_SPARK_BUNDLE";
        };
  }

  private static boolean isThree(SparkSession spark) {
    return spark.version().startsWith("3.");
  }
}
