package io.mipmill.job.sink;

import static org.apache.spark.sql.functions.col;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.core.result.Format;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.ItemTable;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.Stamp;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Journal;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.RowStatus;
import io.mipmill.job.parquet.GroupReader;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * Finds the shards that a killed run of format 1 stored and never recorded. That format announced
 * nothing, so a shard passes for one of them only if it is not older than the run and every sample
 * in it is of a source that is known here.
 */
public record FormatOneShards(Cluster cluster, Claim claim) {
  /** Stores keep times to the second, by clocks of their own. */
  private static final long SLACK_MILLIS = 1_000;

  /** Announces them after the event, so that they go as any unrecorded shard does. */
  public void announce(Manifest manifest, Listing sources, Listing shards) throws IOException {
    Storage storage = claim.storage();
    Dataset<Row> rows = manifest.table(cluster);
    JavaRDD<Row> samples =
        shards
            .table()
            .where(col("modified").geq(manifest.unannouncedSince() - SLACK_MILLIS))
            .join(rows.select("output"), col("path").equalTo(col("output")), "left_anti")
            .javaRDD()
            .map(ItemTable::decode)
            .flatMap(
                shard ->
                    sourcesIn(storage, shard.file()).stream()
                        .map(source -> RowFactory.create(shard.path(), source))
                        .iterator());
    Dataset<Row> found =
        cluster.spark().createDataFrame(samples, StructType.fromDDL("shard STRING, sample STRING"));
    Dataset<Row> known = rows.select("source").union(sources.table().select("path"));
    List<ManifestRow> unrecorded =
        found
            .select("shard")
            .except(
                found
                    .join(known, col("sample").equalTo(col("source")), "left_anti")
                    .select("shard"))
            .as(Encoders.STRING())
            .collectAsList()
            .stream()
            .map(path -> announcement(path))
            .toList();
    if (!unrecorded.isEmpty()) {
      new Journal(claim, -1).announce(unrecorded);
    }
  }

  private ManifestRow announcement(String shard) {
    var origin = new ManifestRow.Origin(shard, "", "", new Stamp(0, 0, ""), "");
    var output = new ManifestRow.Output("", shard, Format.JPEG, 0, 0, 0, "");
    var version = new ManifestRow.Version(claim.run(), -1);
    return new ManifestRow(
        origin,
        "",
        "",
        0,
        RowStatus.ANNOUNCED,
        version,
        "",
        null,
        ManifestRow.Facts.NONE,
        output,
        null);
  }

  /** None for a file that is no shard of format 1. */
  private static List<String> sourcesIn(Storage storage, Entry shard) throws IOException {
    List<String> sources = new ArrayList<>();
    try {
      if (shard.location().name().endsWith(".tar")) {
        try (InputStream raw = storage.open(shard);
            ArchiveInputStream tar = new TarArchiveInputStream(raw, "UTF-8")) {
          var json = new ObjectMapper();
          for (ArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            if (entry.getName().matches("(?s)(.*/)?[^./]*\\.json")) {
              sources.add(json.readTree(tar.readAllBytes()).path("source").asText());
            }
          }
        }
      } else {
        try (var reader = new GroupReader(storage, shard)) {
          for (long row = 0, count = reader.rowCount(); row < count; row++) {
            sources.add(reader.read(row).getString("source", 0));
          }
        }
      }
      return sources;
    } catch (IOException | RuntimeException e) {
      StoreFault.rethrowFrom(e);
      return List.of();
    }
  }
}
