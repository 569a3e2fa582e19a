package io.mipmill.job.manifest;

import static org.apache.spark.sql.functions.col;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.KeyGroups;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.storage.Location;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Writes a manifest's rows anew, family by family, into files that nothing refers to yet. Families
 * are hashed into buckets; each has a public file and, if need be, a ledger of the other rows.
 */
public record Fold(Cluster cluster, Claim claim) {
  private static final long ROWS_PER_BUCKET = 100_000;

  /** Turns all that is recorded of a family into its new rows. */
  public interface Rule extends Serializable {
    /**
     * Returns the new rows.
     *
     * @param listed those of their sources that the listing has
     */
    List<ManifestRow> apply(List<ManifestRow> family, Set<String> listed);
  }

  /** What a fold wrote. */
  @DefaultSerializer(JavaSerializer.class)
  public static final class Result implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<RecordFile> files = new ArrayList<>();
    private final Set<String> inputs = new HashSet<>();
    private long pruned;

    /** Returns the number of pictures that these rows would have pruned. */
    public long pruned() {
      return pruned;
    }

    List<RecordFile> files() {
      return files;
    }

    Set<String> inputs() {
      return inputs;
    }
  }

  /**
   * Folds a manifest.
   *
   * @param sources the listing, if the rule needs it
   */
  public Result of(Manifest manifest, Rule rule, @Nullable Listing sources) throws IOException {
    int buckets = manifest.buckets();
    while (buckets * ROWS_PER_BUCKET < manifest.estimatedRows()) {
      buckets *= 2;
    }
    Optional<List<Item>> few = sources == null ? Optional.of(List.of()) : sources.onDriver();
    if (buckets > 1 || few.isEmpty() || !manifest.fitsDriver(cluster)) {
      return onExecutors(manifest, rule, sources, buckets);
    }
    Set<String> listed = few.get().stream().map(Item::path).collect(Collectors.toSet());
    Map<String, List<ManifestRow>> families = new TreeMap<>();
    for (ManifestRow row : manifest.rows()) {
      families.computeIfAbsent(NameStem.of(row.source()), key -> new ArrayList<>(1)).add(row);
    }
    return write(claim, families.values().stream().map(f -> rule.apply(f, listed)).iterator());
  }

  private Result onExecutors(Manifest manifest, Rule rule, @Nullable Listing sources, int buckets) {
    Dataset<Row> rows = manifest.table(cluster);
    if (sources != null) {
      rows =
          rows.unionByName(sources.table().select(col("path").as("source"), col("unlisted")), true);
    }
    rows = rows.withColumn("family", NameStem.of(col("source")));
    ManifestTable.Decoder decoder = ManifestTable.Decoder.of(rows.schema());
    Claim owner = claim;
    var all = new Result();
    for (Result bucket :
        KeyGroups.sorted(rows, "family", buckets)
            .javaRDD()
            .mapPartitions(
                part -> {
                  Iterator<List<ManifestRow>> judged =
                      KeyGroups.map(part, "family", family -> judge(rule, decoder, family));
                  return List.of(write(owner, judged)).iterator();
                })
            .collect()) {
      all.files.addAll(bucket.files);
      all.inputs.addAll(bucket.inputs);
      all.pruned += bucket.pruned;
    }
    return all;
  }

  private static List<ManifestRow> judge(
      Rule rule, ManifestTable.Decoder decoder, List<Row> family) {
    List<ManifestRow> rows = new ArrayList<>();
    Set<String> listed = new HashSet<>();
    for (Row row : family) {
      if (row.getAs("status") != null) {
        rows.add(decoder.decode(row));
      } else if (row.<Boolean>getAs("unlisted")) {
        // A lost executor makes Spark list again, and that listing may be worse than the first.
        throw new JobException(
            "Nothing is pruned, since " + row.getAs("source") + " could not be listed.");
      } else {
        listed.add(row.getAs("source"));
      }
    }
    return rule.apply(rows, listed);
  }

  private static Result write(Claim claim, Iterator<List<ManifestRow>> families)
      throws IOException {
    var result = new Result();
    var manifest = new RowFile();
    @Nullable RowFile ledger = null;
    while (families.hasNext()) {
      for (ManifestRow row : families.next()) {
        if (row.status() != RowStatus.ANNOUNCED) {
          result.inputs.add(row.origin().input());
        }
        result.pruned += row.status() == RowStatus.PRUNED ? 1 : 0;
        if (row.status().isPublic()) {
          manifest.add(row);
        } else {
          ledger = ledger == null ? new RowFile() : ledger;
          ledger.add(row);
        }
      }
    }
    String name = claim.run() + "-" + UUID.randomUUID();
    Location folder = claim.folder().records();
    claim.verifyNowAndThen();
    result.files.add(manifest.put(claim, folder.resolve(name + "-manifest.parquet"), true));
    if (ledger != null) {
      result.files.add(ledger.put(claim, folder.resolve(name + "-ledger.parquet"), false));
    }
    return result;
  }
}
