package io.mipmill.job.plan;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.ItemTable;
import io.mipmill.job.listing.KeyGroups;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.ManifestTable;
import io.mipmill.job.manifest.NameStem;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * Brings the sources, the manifest's rows and the files of the output together by family: in memory
 * if all three are few, and else by a join.
 */
record Families(
    Cluster cluster, Listing sources, Manifest manifest, Listing outputs, boolean hasTiles) {
  private static final String KEY = "family";
  private static final String STORED = "stored_length";

  /** Returns the families if the driver has room for them. */
  Optional<Collection<FamilyState>> onDriver() {
    if (sources.onDriver().isEmpty()
        || outputs.onDriver().isEmpty()
        || !manifest.fitsDriver(cluster)) {
      return Optional.empty();
    }
    Map<String, FamilyState> families = new LinkedHashMap<>();
    Function<String, FamilyState> of =
        path -> families.computeIfAbsent(NameStem.of(path), key -> new FamilyState());
    sources.onDriver().get().forEach(item -> of.apply(item.path()).items().add(item));
    Map<String, Long> lengths = new HashMap<>();
    outputs.onDriver().get().forEach(file -> lengths.put(file.path(), file.length()));
    Set<String> unknown = new TreeSet<>(lengths.keySet());
    for (ManifestRow row : manifest.rows()) {
      FamilyState family = of.apply(row.source());
      family.rows().add(row);
      Long length = lengths.get(row.outputPath());
      if (length != null) {
        family.stored().put(row.outputPath(), length);
        unknown.remove(row.outputPath());
      }
    }
    Pattern affixes = Pattern.compile(NameStem.outputAffixes(hasTiles));
    for (String path : unknown) {
      of.apply(affixes.matcher(path).replaceAll(""))
          .unnamed()
          .put(path, Objects.requireNonNull(lengths.get(path)));
    }
    return Optional.of(families.values());
  }

  /**
   * Returns a row for each source, each row of the manifest and each unknown file, by family.
   *
   * @param wholeRows whether to read all of the manifest's columns
   */
  Dataset<Row> joined(boolean wholeRows) {
    int partitions = cluster.partitionsFor(sources.count() + manifest.estimatedRows());
    Dataset<Row> rows = manifest.table(cluster);
    if (!wholeRows) {
      rows = rows.selectExpr(ManifestTable.comparedColumns().toArray(String[]::new));
    }
    // Rows without an output would all meet in one partition.
    Column place = functions.coalesce(col("output"), functions.concat(lit("/"), col("source")));
    Dataset<Row> files = outputs.table().select(col("path").as("place"), col("length").as(STORED));
    Dataset<Row> recorded =
        rows.withColumn("place", place)
            .repartition(partitions, col("place"))
            .join(files.repartition(partitions, col("place")).hint("shuffle_hash"), "place", "full")
            .withColumn("unknown", functions.when(col("source").isNull(), col("place")))
            .drop("place");
    Column name =
        functions.coalesce(
            col("path"),
            col("source"),
            functions.regexp_replace(col("unknown"), NameStem.outputAffixes(hasTiles), ""));
    return KeyGroups.sorted(
        sources.table().unionByName(recorded, true).withColumn(KEY, NameStem.of(name)),
        KEY,
        partitions);
  }

  /** Reads the families out of a partition of {@link #joined} rows. */
  static Iterator<FamilyState> in(Iterator<Row> partition, StructType schema) {
    ManifestTable.Decoder decoder = ManifestTable.Decoder.of(schema);
    int unknown = schema.fieldIndex("unknown");
    int stored = schema.fieldIndex(STORED);
    return KeyGroups.map(
        partition,
        KEY,
        group -> {
          var family = new FamilyState();
          for (Row each : group) {
            if (!each.isNullAt(0)) {
              family.items().add(ItemTable.decode(each));
            } else if (!each.isNullAt(unknown)) {
              family.unnamed().put(each.getString(unknown), each.getLong(stored));
            } else {
              ManifestRow row = decoder.decode(each);
              family.rows().add(row);
              if (!each.isNullAt(stored)) {
                family.stored().put(row.outputPath(), each.getLong(stored));
              }
            }
          }
          return family;
        });
  }
}
