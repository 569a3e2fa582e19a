package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.TableColumns;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TablesTest {
  private static final String KEPT =
      "7 AS width, array('x', NULL) AS tags, named_struct('score', 0.5D, 'ok', true) AS meta,"
          + " 1.25BD AS price, DATE'2020-02-03' AS day, TIMESTAMP'2020-02-03 04:05:06Z' AS seen,"
          + " 'a/b' AS label";
  private static final List<String> KEPT_NAMES =
      List.of("width", "tags", "meta", "price", "day", "seen", "label");

  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
    job.read = ReadMode.TABLE;
  }

  /** In the query, IMAGE stands for the bytes of a JPEG. */
  private static Dataset<Row> rows(String query) throws IOException {
    String image = "X'" + HexFormat.of().formatHex(Images.named("a.jpg")) + "'";
    return TestSpark.session().sql(query.replace("IMAGE", image)).coalesce(1);
  }

  @Test
  void readsWhatSparksBinaryFileSourceGives() throws IOException {
    Job loose = new Job(folder.resolve("loose"));
    loose.putImages("a.jpg", "b c.png");
    loose.run();
    TestSpark.session()
        .read()
        .format("binaryFile")
        .load(loose.in.toString())
        .write()
        .parquet(job.in.toString());

    assertThat(job.run().sources()).isEqualTo(counts(2, 0, 0, 0));
    assertThat(job.output("8" + loose.in + "/b c.png")).isEqualTo(loose.output("8/b c.png"));
    assertThat(job.run().sources()).isEqualTo(counts(0, 2, 0, 0));
  }

  @Test
  void findsANestedImageAndItsPathByItself() throws IOException {
    rows("SELECT named_struct('bytes', IMAGE, 'path', p) AS image FROM VALUES ('a.jpg'), (NULL) t(p)")
        .write()
        .parquet(job.in.toString());
    job.run();
    assertThat(job.outputs())
        .satisfiesExactly(
            named -> assertThat(named).isEqualTo("8/a.jpg"),
            unnamed -> assertThat(unnamed).matches("8/part-.*\\.parquet/1\\.jpg"));
  }

  @Test
  void badKeysAndRowsAndFilesFailAlone() throws IOException {
    rows("SELECT * FROM VALUES ('a', IMAGE), ('../up', IMAGE), ('/root', IMAGE), ('nil', NULL) t(id, jpg)")
        .write()
        .parquet(job.in + "/1");
    rows("SELECT 'a' AS id, IMAGE AS jpg").write().parquet(job.in + "/2");
    job.put("cut.parquet", "PAR1 and no more");
    job.put("README.md", "about this table");
    job.columns = new TableColumns("jpg", "id", List.of());

    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 1, 5));
    assertThat(job.failures())
        .containsOnly(
            entry("a", "name-collision"),
            entry("../up", "unsafe-path"),
            entry("/root", "unsafe-path"),
            entry("nil", "empty"),
            entry("cut.parquet", "corrupt"));
    assertThat(job.outputs()).containsExactly("8/a.jpg");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'hdfs://namenode:8020/x/a.jpg' | namenode/x/a.jpg
          'https://me:hunter2@host/a.jpg' | host/a.jpg
          DATE'2020-02-03'               | 2020-02-03.jpg
          X'00FF7F'                      | 00ff7f.jpg
          binary('cat')                  | cat.jpg
          """)
  void aKeyOfAnyTypeBecomesAPlainName(String key, String name) throws IOException {
    rows("SELECT " + key + " AS path, IMAGE AS content").write().parquet(job.in.toString());
    job.run();
    assertThat(job.outputs()).containsExactly("8/" + name);
  }

  @Test
  void aWrongColumnFailsTheJobAndNamesTheRightOnes() throws IOException {
    rows("SELECT 1 AS id, IMAGE AS jpg").write().parquet(job.in.toString());
    job.columns = new TableColumns("image", null, List.of());
    assertThatThrownBy(job::run)
        .hasMessageContaining(
            "no binary column 'image'. It has: id, jpg. Choose with --content-column");
    job.columns = new TableColumns(null, null, List.of("meta.score"));
    job.write = WriteMode.TAR;
    job.inputs = List.of(folder.resolve("nested"));
    rows("SELECT IMAGE AS jpg, " + KEPT).write().parquet(folder + "/nested");
    assertThatThrownBy(job::run)
        .hasMessageContaining("no top-level column 'meta.score'. It has: jpg, width, tags, meta,");
  }

  @Test
  void everyRowOfManyRowGroupsKeepsItsOwnColumns() throws IOException {
    rows("SELECT id, concat(IMAGE, cast(string(id) AS binary)) AS content, id * 2 AS twice FROM range(500)")
        .write()
        .option("parquet.block.size", 10_000)
        .parquet(job.in.toString());
    job.columns = new TableColumns(null, "id", List.of("twice"));
    job.write = WriteMode.PARQUET;
    job.distributed = true;

    assertThat(job.run().sources()).isEqualTo(counts(500, 0, 0, 0));
    assertThat(job.table("8").where("twice = 2 * int(source)").distinct().count()).isEqualTo(500);
  }

  @Test
  void keptColumnsOfAnyTypeReachTablesAndShards() throws IOException {
    Dataset<Row> source = rows("SELECT 'k' AS id, IMAGE AS content, " + KEPT);
    source.write().partitionBy("label").parquet(job.in.toString());
    job.columns = new TableColumns(null, "id", KEPT_NAMES);
    job.write = WriteMode.PARQUET;
    job.run();
    assertThat(job.table("8").drop("source", "width", "height", "format", "content").first())
        .isEqualTo(source.drop("id", "content").first());
    assertThat(job.table("8").columns()).contains("source_width");

    Job shards = new Job(job.in, folder.resolve("shards"));
    shards.read = ReadMode.TABLE;
    shards.write = WriteMode.TAR;
    shards.columns = job.columns;
    shards.run();
    assertThat(new ObjectMapper().readTree(Archives.inShards(shards).get(1).text()).get("columns"))
        .hasToString(
            "{\"width\":7,\"tags\":[\"x\",null],\"meta\":{\"score\":0.5,\"ok\":true},\"price\":1.25,"
                + "\"day\":\"2020-02-03\",\"seen\":\"2020-02-03T04:05:06Z\",\"label\":\"a/b\"}");
  }
}
