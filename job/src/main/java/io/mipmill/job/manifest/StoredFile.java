package io.mipmill.job.manifest;

import static org.apache.spark.sql.functions.col;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.KeyGroups;
import io.mipmill.job.summary.JobException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A file of the output folder, and every row that names it. */
@DefaultSerializer(JavaSerializer.class)
public record StoredFile(String path, List<ManifestRow> rows) implements Serializable {
  /** Refuses a path that damaged records might hold. */
  public StoredFile {
    if (("/" + path + "/").contains("/../")) {
      throw new JobException("The manifest names '" + path + "', outside the output folder.");
    }
  }

  /** Returns the files that some row condemns or only announces. */
  public static JavaRDD<StoredFile> inQuestion(Cluster cluster, Manifest manifest) {
    if (manifest.fitsDriver(cluster)) {
      Map<String, List<ManifestRow>> byPath =
          manifest.rows().stream()
              .filter(row -> row.output() != null)
              .collect(
                  Collectors.groupingBy(
                      ManifestRow::outputPath, TreeMap::new, Collectors.toList()));
      byPath.values().removeIf(rows -> rows.stream().allMatch(row -> row.status().isLive()));
      List<StoredFile> files = new ArrayList<>();
      byPath.forEach((path, rows) -> files.add(new StoredFile(path, rows)));
      return cluster.spread(files);
    }
    Dataset<Row> rows = manifest.table(cluster);
    Object[] notLive =
        Stream.of(RowStatus.values()).filter(s -> !s.isLive()).map(RowStatus::label).toArray();
    Dataset<Row> paths = rows.where(col("status").isin(notLive)).select(col("output").as("path"));
    ManifestTable.Decoder decoder = ManifestTable.Decoder.of(rows.schema());
    int tasks = Math.max(cluster.cores(), cluster.partitionsFor(manifest.estimatedRows()));
    return KeyGroups.sorted(
            rows.join(paths, col("output").equalTo(col("path")), "left_semi"), "output", tasks)
        .javaRDD()
        .mapPartitions(
            part ->
                KeyGroups.map(
                    part,
                    "output",
                    group ->
                        new StoredFile(
                            group.get(0).getAs("output"),
                            group.stream().map(decoder::decode).toList())));
  }

  /** Returns the rows of the pictures in it that are to stay. */
  public List<ManifestRow> live() {
    return rows.stream().filter(row -> row.status().isLive()).toList();
  }

  /** Returns the rows of the pictures in it that are to go. */
  public List<ManifestRow> condemned() {
    return rows.stream().filter(row -> row.status().isCondemned()).toList();
  }
}
