package io.mipmill.job;

import static org.apache.spark.sql.functions.col;

import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.duplicates.FewDuplicates;
import io.mipmill.job.duplicates.FewDuplicates.Hashed;
import io.mipmill.job.duplicates.NearDuplicates;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.KeyGroups;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.manifest.RowStatus;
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
import java.util.HashSet;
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
import org.apache.spark.sql.RowFactory;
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
  private static final String FOLDER = "duplicates";
  private static final long ROWS_PER_FILE = 2_000_000;
  private static final int GROUPS_SHOWN = 8;
  private static final int MEMBERS_SHOWN = 6;

  /** A large group, and the names of its first members, from the best on. */
  private record Shown(String name, long size, List<String> members) {}

  private record Found(long groups, long sources, long unhashed, List<Shown> largest) {}

  /** Searches, and pictures the largest groups from those of their members that this run lists. */
  RunSummary.Duplicates run(
      Manifest manifest, Listing sources, Source source, Consumer<String> notices)
      throws IOException {
    Found found = manifest.fitsDriver(cluster) ? onDriver(manifest) : onCluster(manifest);
    if (found.unhashed > 0) {
      notices.accept(
          ("The search for duplicates leaves out %d sources that have no pHash. Run the command"
                  + " that made them with --describe phash.")
              .formatted(found.unhashed));
    }
    return new RunSummary.Duplicates(
        bits, found.groups, found.sources, pictured(found.largest, sources, source));
  }

  private Found onDriver(Manifest manifest) throws IOException {
    Set<String> all = new HashSet<>();
    Map<String, Hashed> hashed = new HashMap<>();
    for (ManifestRow row : manifest.rows()) {
      if (row.status() != RowStatus.OK && row.status() != RowStatus.BLANK) {
        continue;
      }
      all.add(row.source());
      SourceInfo info = row.info();
      if (info != null && row.facts().values().get("phash") instanceof String hex) {
        long pixels = (long) info.width() * info.height();
        hashed.merge(
            row.source(),
            new Hashed(row.source(), Long.parseUnsignedLong(hex, 16), pixels),
            DuplicateSearch::greater);
      }
    }
    List<List<Hashed>> groups = FewDuplicates.of(hashed.values(), bits);
    List<Row> rows = new ArrayList<>();
    for (List<Hashed> group : groups) {
      Hashed best = group.get(0);
      for (Hashed each : group) {
        rows.add(
            RowFactory.create(
                each.source(), best.source(), each.distance(best), each.equals(best)));
      }
    }
    writeFile(claim, part(claim, 0, 1), rows.iterator());
    deleteOtherThan(1);
    List<Shown> largest =
        groups.stream()
            .limit(GROUPS_SHOWN)
            .map(
                group ->
                    new Shown(
                        group.get(0).source(),
                        group.size(),
                        group.stream().limit(MEMBERS_SHOWN).map(Hashed::source).toList()))
            .toList();
    return new Found(groups.size(), rows.size(), all.size() - hashed.size(), largest);
  }

  /** Chooses among the rows of one source as the query does. */
  private static Hashed greater(Hashed one, Hashed other) {
    long hash = Long.compareUnsigned(one.hash(), other.hash()) > 0 ? one.hash() : other.hash();
    return new Hashed(one.source(), hash, Math.max(one.pixels(), other.pixels()));
  }

  private Found onCluster(Manifest manifest) throws IOException {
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
      Row counts = found.selectExpr("count(*)", "count_if(best)").first();
      write(found, counts.getLong(0));
      return new Found(counts.getLong(1), counts.getLong(0), unhashed, largest(found));
    } finally {
      found.unpersist(false);
      hashes.unpersist(false);
    }
  }

  private void write(Dataset<Row> found, long rows) throws IOException {
    Claim owner = claim;
    int files = (int) (1 + rows / ROWS_PER_FILE);
    if (rows == 0) { // Spark may give an empty result no partition at all.
      writeFile(claim, part(claim, 0, files), Collections.emptyIterator());
    }
    KeyGroups.sorted(found.select("source", "group", "distance", "best"), "group", files)
        .javaRDD()
        .foreachPartition(
            some -> writeFile(owner, part(owner, TaskContext.getPartitionId(), files), some));
    deleteOtherThan(files);
  }

  private static Location part(Claim claim, int index, int files) {
    return claim
        .folder()
        .own(FOLDER)
        .resolve(String.format(Locale.ROOT, "part-%05d", index) + suffix(files));
  }

  private static String suffix(int files) {
    return String.format(Locale.ROOT, "-of-%05d.parquet", files);
  }

  private void deleteOtherThan(int files) throws IOException {
    for (Entry old : OutputFolder.children(claim.storage(), claim.folder().own(FOLDER))) {
      String name = old.location().name();
      if (name.matches("part-\\d+-of-\\d+\\.parquet") && !name.endsWith(suffix(files))) {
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

  private static List<Shown> largest(Dataset<Row> found) {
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
    return groups.stream()
        .map(
            group ->
                new Shown(
                    group.getString(0),
                    group.getLong(1),
                    members.getOrDefault(group.getString(0), List.of())))
        .toList();
  }

  private List<RunSummary.DuplicateGroup> pictured(
      List<Shown> groups, Listing sources, Source source) {
    Set<String> shown =
        groups.stream().flatMap(group -> group.members.stream()).collect(Collectors.toSet());
    Map<String, RunSummary.Preview> pictures =
        SourcePreviews.of(
            cluster,
            source,
            sources.first(item -> item.isReadable() && shown.contains(item.path()), shown.size()));
    return groups.stream()
        .map(
            group ->
                new RunSummary.DuplicateGroup(
                    group.name,
                    group.size,
                    group.members.stream().map(pictures::get).filter(Objects::nonNull).toList()))
        .toList();
  }
}
