package io.mipmill.job;

import static org.apache.spark.sql.functions.col;

import io.mipmill.job.duplicates.NearDuplicates;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.KeyGroups;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.parquet.GroupWriters;
import io.mipmill.job.source.Source;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.PendingFile;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.task.SourcePreviews;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;

/** Writes {@code _mipmill/duplicates}: the near-duplicates among all sources of the manifest. */
record DuplicateSearch(Cluster cluster, Claim claim, int bits) {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message duplicates {
            required binary source (STRING);
            required binary group (STRING);
            required int32 distance;
            required boolean best;
          }
          """);
  private static final long ROWS_PER_FILE = 2_000_000;
  private static final int GROUPS_SHOWN = 8;
  private static final int MEMBERS_SHOWN = 6;

  /** Searches, and pictures the largest groups from those of their members that this run lists. */
  RunSummary.Duplicates run(
      Manifest manifest, Listing sources, Source source, Consumer<String> notices)
      throws IOException {
    Dataset<Row> hashes =
        manifest
            .table(cluster)
            .where("status IN ('ok', 'blank')")
            .groupBy("source")
            .agg(
                functions.max("phash").as("phash"),
                functions.expr("max(bigint(source_width) * source_height)").as("pixels"))
            .persist(StorageLevel.DISK_ONLY());
    Dataset<Row> found = NearDuplicates.of(hashes, bits).persist(StorageLevel.DISK_ONLY());
    try {
      long unhashed = hashes.where("phash IS NULL").count();
      if (unhashed > 0) {
        notices.accept(
            ("The search for duplicates leaves out %d sources that have no pHash. Run the command"
                    + " that made them with --describe phash.")
                .formatted(unhashed));
      }
      Row counts = found.selectExpr("count(*)", "count_if(best)").first();
      write(found, counts.getLong(0));
      return new RunSummary.Duplicates(
          bits, counts.getLong(1), counts.getLong(0), largest(found, sources, source));
    } finally {
      found.unpersist(false);
      hashes.unpersist(false);
    }
  }

  private void write(Dataset<Row> found, long rows) throws IOException {
    Claim owner = claim;
    Location folder = claim.folder().own("duplicates");
    int files = (int) (1 + rows / ROWS_PER_FILE);
    String suffix = String.format(Locale.ROOT, "-of-%05d.parquet", files);
    if (rows == 0) { // Spark may give an empty result no partition at all.
      writeFile(claim, folder.resolve("part-00000" + suffix), Collections.emptyIterator());
    }
    KeyGroups.sorted(found.select("source", "group", "distance", "best"), "group", files)
        .javaRDD()
        .foreachPartition(
            part -> {
              String name = String.format(Locale.ROOT, "part-%05d", TaskContext.getPartitionId());
              writeFile(owner, folder.resolve(name + suffix), part);
            });
    for (Entry old : OutputFolder.children(claim.storage(), folder)) {
      String name = old.location().name();
      if (name.matches("part-\\d+-of-\\d+\\.parquet") && !name.endsWith(suffix)) {
        claim.storage().delete(old.location());
      }
    }
  }

  private static void writeFile(Claim claim, Location file, Iterator<Row> rows) throws IOException {
    try (PendingFile out = claim.storage().create(file)) {
      try (ParquetWriter<Group> writer = GroupWriters.ofRecords(out, SCHEMA)) {
        while (rows.hasNext()) {
          Row row = rows.next();
          writer.write(
              new SimpleGroup(SCHEMA)
                  .append("source", row.getString(0))
                  .append("group", row.getString(1))
                  .append("distance", row.getInt(2))
                  .append("best", row.getBoolean(3)));
        }
      }
      claim.verifyNowAndThen();
      out.commit();
    }
  }

  private List<RunSummary.DuplicateGroup> largest(
      Dataset<Row> found, Listing sources, Source source) {
    List<Row> groups =
        found
            .groupBy("group")
            .count()
            .orderBy(col("count").desc(), col("group"))
            .takeAsList(GROUPS_SHOWN);
    Map<String, List<String>> members = new HashMap<>();
    Column place =
        functions
            .row_number()
            .over(
                Window.partitionBy("group")
                    .orderBy(col("best").desc(), col("distance"), col("source")));
    found
        .where(col("group").isin(groups.stream().map(group -> group.get(0)).toArray()))
        .select(col("group"), col("source"), place.as("place"))
        .where(col("place").leq(MEMBERS_SHOWN))
        .collectAsList()
        .stream()
        .sorted(Comparator.comparingInt(member -> member.getInt(2)))
        .forEach(
            member ->
                members
                    .computeIfAbsent(member.getString(0), any -> new ArrayList<>())
                    .add(member.getString(1)));
    Set<String> shown = members.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    Map<String, RunSummary.Preview> pictures =
        SourcePreviews.of(
            cluster,
            source,
            sources.first(item -> item.isReadable() && shown.contains(item.path()), shown.size()));
    return groups.stream()
        .map(
            group -> {
              List<String> names = members.getOrDefault(group.getString(0), List.of());
              return new RunSummary.DuplicateGroup(
                  group.getString(0),
                  group.getLong(1),
                  names.stream().map(pictures::get).filter(Objects::nonNull).toList());
            })
        .toList();
  }
}
