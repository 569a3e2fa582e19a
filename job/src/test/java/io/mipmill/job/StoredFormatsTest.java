package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.job.testing.Project;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Timestamp;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manifest and the summary are promised for good: see the README beside the fixtures. */
class StoredFormatsTest {
  private static final Path VERSION_1 = Project.file("job/src/test/resources/version-1");
  private static final String MANIFEST = "_mipmill/manifest";

  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
  }

  private static Dataset<Row> version1() {
    return TestSpark.session().read().parquet(VERSION_1.resolve("manifest.parquet").toString());
  }

  @Test
  void rowsOfVersion1SurviveARun() throws IOException {
    Path manifest = Files.createDirectories(job.out.resolve(MANIFEST));
    Files.copy(VERSION_1.resolve("manifest.parquet"), manifest.resolve("old.parquet"));
    job.putImages("new.jpg");
    job.run();

    Dataset<Row> now = job.table(MANIFEST).where("source != 'new.jpg'");
    assertThat(now.selectExpr(version1().columns()).collectAsList())
        .hasSize(6)
        .containsExactlyInAnyOrderElementsOf(version1().collectAsList());
  }

  @Test
  void whatVersion1RecordedIsNotDoneAgain() throws IOException {
    for (Row row : version1().where("status = 'ok'").collectAsList()) {
      Path source =
          job.put(
              row.getAs("source"), new byte[(int) row.<Long>getAs("source_length").longValue()]);
      Files.setLastModifiedTime(
          source, FileTime.from(row.<Timestamp>getAs("source_modified").toInstant()));
      FileUtils.writeByteArrayToFile(
          job.out.resolve(row.<String>getAs("output")).toFile(),
          new byte[row.<Long>getAs("bytes").intValue()]);
    }
    version1()
        .withColumn("input", lit("file:" + job.in))
        .withColumn(
            "source_uri", functions.concat(lit("file:" + job.in + "/"), functions.col("source")))
        .write()
        .parquet(job.out.resolve(MANIFEST).toString());
    job.sizes = "8,mip4";

    assertThat(job.run().sources()).isEqualTo(counts(0, 2, 0, 0));
  }

  @Test
  void aNewerVersionIsRefused() throws IOException {
    job.putImages("a.jpg");
    version1().withColumn("format_version", lit(3L)).write().parquet(job.out + "/" + MANIFEST);
    assertThatThrownBy(job::run).hasMessageContaining("has format version 3, which is newer");

    Files.writeString(job.out.resolve("_mipmill/state.json"), "{\"format_version\": 4}");
    assertThatThrownBy(job::run).hasMessageContaining("has format version 4, which is newer");
    assertThat(job.outputs()).isEmpty();
  }

  /** Version 1 would take the manifest for all there is, and delete the shards that it lacks. */
  @Test
  void aFolderThatHasBeenWrittenToKeepsVersion1Out() throws IOException {
    Path state = Files.createDirectories(job.out.resolve("_mipmill")).resolve("state.json");
    Files.writeString(state, "{\"format_version\":1,\"write\":\"files\",\"run\":1}");
    job.putImages("a.jpg");
    job.run();

    assertThat(new ObjectMapper().readTree(state.toFile()).path("format_version").asInt())
        .isEqualTo(2);
  }

  @Test
  void aDamagedManifestIsNamed() throws IOException {
    job.putImages("a.jpg");
    FileUtils.writeByteArrayToFile(job.out.resolve(MANIFEST + "/x.parquet").toFile(), new byte[99]);
    assertThatThrownBy(job::run)
        .hasMessageContainingAll("x.parquet", "If it is damaged, delete it");
  }

  @Test
  void aManifestOfSeveralBucketsKeepsEveryRowOnce() throws IOException {
    Path manifest = Files.createDirectories(job.out.resolve(MANIFEST));
    // What version 1 leaves when it is killed while it grows the manifest.
    for (String name : List.of("part-00000-of-00001.parquet", "part-00001-of-00004.parquet")) {
      Files.copy(VERSION_1.resolve("manifest.parquet"), manifest.resolve(name));
    }
    job.putImages("new.jpg");
    job.run();

    assertThat(Job.filesIn(manifest))
        .hasSize(4)
        .allMatch(name -> name.endsWith("-of-00004.parquet"));
    assertThat(job.manifest("source", "size")).hasSize(7).doesNotHaveDuplicates();
  }

  @Test
  void theSummaryHasEveryKeyOfVersion1() throws IOException {
    job.putImages("a.jpg", "x/b.png");
    job.put("empty.jpg", "");
    job.put("notes.txt", "no image");
    job.sizes = "8,mip4";
    job.run();
    JsonNode old = new ObjectMapper().readTree(VERSION_1.resolve("summary.json").toFile());
    JsonNode now = new ObjectMapper().readTree(job.output("_mipmill/summary.json"));

    assertHasKeys(now, old, "");
    for (String key : List.of("/format_version", "/sources", "/outputs/written", "/failures")) {
      assertThat(now.at(key)).isEqualTo(old.at(key));
    }
  }

  private static void assertHasKeys(JsonNode now, JsonNode old, String path) {
    assertThat(now.getNodeType()).as(path).isEqualTo(old.getNodeType());
    old.fieldNames()
        .forEachRemaining(key -> assertHasKeys(now.path(key), old.get(key), path + "/" + key));
  }
}
