package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static io.mipmill.job.TableRows.picture;
import static io.mipmill.job.TableRows.rows;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.TableColumns;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.testing.TestSpark;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Util;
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

  /** Writes the rows as one file of the input, in place of any of that name. */
  private Path put(String name, String query) throws IOException {
    Path scratch = folder.resolve("scratch");
    rows(query).write().mode("overwrite").option("compression", "none").parquet(scratch.toString());
    try (Stream<Path> files = Files.list(scratch)) {
      Path part = files.filter(f -> f.toString().endsWith(".parquet")).findFirst().orElseThrow();
      return job.put(name, Files.readAllBytes(part));
    }
  }

  @Test
  void onlyChangedRowsAreRedoneWhereverTheyMove() throws IOException {
    job.columns = new TableColumns(null, "ID", List.of());
    Path first =
        put(
            "1.parquet",
            "FROM VALUES ('a', IMAGE1), ('b', IMAGE2), ('c', IMAGE3) t(id, content) SELECT *");
    job.run();
    Files.delete(first);
    put("t=1 [x]:2.parquet", "FROM VALUES ('b', IMAGE4), ('a', IMAGE1) t(id, content) SELECT *");
    job.prune = true;

    assertThat(job.run().sources()).isEqualTo(counts(1, 1, 0, 0));
    assertThat(job.outputs()).containsExactly("8/a.jpg", "8/b.jpg");
    assertThat(job.output("8/b.jpg")).isEqualTo(picture("4"));
    assertThat(Job.filesIn(job.out.resolve("_mipmill/tables"))).hasSize(1);
  }

  /** Overwrites the first image of a file with zeros, but keeps the file's length and time. */
  private static void spoil(Path file, byte[] image) throws IOException {
    var time = Files.getLastModifiedTime(file);
    byte[] bytes = Files.readAllBytes(file);
    int start = new String(bytes, ISO_8859_1).indexOf(new String(image, ISO_8859_1));
    Arrays.fill(bytes, start, start + image.length, (byte) 0);
    Files.setLastModifiedTime(Files.write(file, bytes), time);
  }

  @Test
  void anUnchangedFileIsNotReadAgain() throws IOException {
    Path file = put("1.parquet", "SELECT 'a' AS path, IMAGE1 AS content");
    job.run();
    spoil(file, TableRows.image("1"));
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
  }

  @Test
  void aVersionColumnIsBelievedButNotForANameThatPassesToAnotherRow() throws IOException {
    job.columns = new TableColumns(null, null, List.of(), null, "v");
    String columns = " t(path, v, content) SELECT *";
    put(
        "1.parquet",
        "FROM VALUES ('a', 1, IMAGE1), ('b', 1, IMAGE1), ('c', 1, IMAGE1), ('c', 1, IMAGE2)"
            + columns);
    assertThat(job.run().sources()).isEqualTo(counts(4, 0, 0, 0));
    put("1.parquet", "FROM VALUES ('a', 1, IMAGE3), ('b', 2, IMAGE3), ('c', 1, IMAGE2)" + columns);

    assertThat(job.run().sources()).isEqualTo(counts(2, 1, 0, 0));
    assertThat(job.output("8/a.jpg")).isEqualTo(picture("1"));
    assertThat(job.output("8/b.jpg")).isEqualTo(picture("3"));
    assertThat(job.output("8/c.jpg")).isEqualTo(picture("2"));
  }

  @Test
  void anAutomaticKeyNeverCostsARow() throws IOException {
    put(
        "1.parquet",
        "FROM VALUES ('/a.jpg', IMAGE1), ('a.jpg', IMAGE2), ('a.jpg', IMAGE3), ('a.jpg', IMAGE3),"
            + " ('../../b.jpg', IMAGE), ('C:\\\\x\\\\c.jpg', IMAGE), ('..', IMAGE),"
            + " (repeat('n', 300), IMAGE) t(path, content) SELECT *");
    String one = "8/a~" + DigestUtils.sha256Hex(TableRows.image("1")).substring(0, 8);
    String three = "8/a~" + DigestUtils.sha256Hex(TableRows.image("3")).substring(0, 8);

    assertThat(job.run().sources()).isEqualTo(counts(8, 0, 0, 0));
    assertThat(job.outputs())
        .containsExactlyInAnyOrder(
            "8/a.jpg",
            one + ".jpg",
            three + ".jpg",
            three + "~2.jpg",
            "8/b.jpg",
            "8/C/x/c.jpg",
            "8/1.parquet/6.jpg",
            "8/1.parquet/7.jpg");
    assertThat(job.output("8/a.jpg")).isEqualTo(picture("2"));
    assertThat(job.output(one + ".jpg")).isEqualTo(picture("1"));
  }

  @Test
  void aColumnMayHoldListsBase64OrDataUris() throws IOException {
    put(
        "list.parquet",
        "FROM VALUES ('k', array(IMAGE1, IMAGE2)), ('none', array()) t(path, image) SELECT *");
    put("pairs.parquet", "SELECT array(named_struct('bytes', IMAGE3, 'path', 'p.jpg')) AS image");
    put(
        "text.parquet",
        "FROM VALUES (base64(IMAGE4)), ('data:image/jpeg;base64,' || base64(IMAGE5)), ('x/a.jpg')"
            + " t(IMage) SELECT *");
    job.columns = new TableColumns("image", null, List.of());

    assertThat(job.run().sources()).isEqualTo(counts(5, 0, 1, 1));
    assertThat(Stream.of("k/0", "k/1", "p", "text.parquet/0", "text.parquet/1"))
        .map(name -> job.output("8/" + name + ".jpg"))
        .containsExactly(picture("1"), picture("2"), picture("3"), picture("4"), picture("5"));
    assertThat(job.failureLines().toString()).contains("--uri-column");
  }

  @Test
  void aStarKeepsAllColumnsAndOneThatAFileLacksIsNull() throws IOException {
    put("split=x/1.parquet", "SELECT 'a' AS path, IMAGE AS content, 1 AS label");
    put("2.parquet", "SELECT 'b' AS path, IMAGE AS content, 2 AS LABEL, map('k', 1) AS more");
    job.write = WriteMode.PARQUET;
    job.dryRun = true;
    job.run();
    assertThat(job.notices).anyMatch(notice -> notice.contains(": LABEL, more, split."));

    job.dryRun = false;
    job.columns = new TableColumns(null, "#row", List.of("*"));
    job.run();
    assertThat(
            job.table("8").selectExpr("source", "path", "label", "more.k", "split").collectAsList())
        .map(row -> row.mkString(" "))
        .containsExactlyInAnyOrder("split=x/1.parquet/0 a 1 null x", "2.parquet/0 b 2 1 null");
  }

  @Test
  void aFileThatIsDamagedInsideOrNeedsACodecFailsAloneAndStopsAPrune() throws IOException {
    put("good.parquet", "SELECT 'good' AS path, IMAGE AS content");
    Path bad = put("bad.parquet", "SELECT 'bad' AS path, IMAGE AS content");
    job.run();
    byte[] bytes = Files.readAllBytes(bad);
    job.put("brotli.parquet", withCodec(bytes, CompressionCodec.BROTLI));
    Arrays.fill(bytes, 4, 24, (byte) -1);
    Files.write(bad, bytes);
    job.prune = true;

    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 2));
    assertThat(job.failures())
        .containsOnly(entry("bad.parquet", "corrupt"), entry("brotli.parquet", "unsupported"));
    assertThat(job.outputs()).containsExactly("8/bad.jpg", "8/good.jpg");
  }

  private static byte[] withCodec(byte[] file, CompressionCodec codec) throws IOException {
    int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
    int start = file.length - 8 - length;
    var footer = Util.readFileMetaData(new ByteArrayInputStream(file, start, length));
    footer.getRow_groups().get(0).getColumns().forEach(c -> c.getMeta_data().setCodec(codec));
    var changed = new ByteArrayOutputStream();
    changed.write(file, 0, start);
    Util.writeFileMetaData(footer, changed);
    changed.write(file, file.length - 8, 8);
    return changed.toByteArray();
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/00000000000000000000.json, in, io.delta:delta-spark",
    "_delta_log/00000000000000000000.json, in/data, files of the Delta table",
    "_delta_log/00000000000000000000.json, i?/data/*.parquet, files of the Delta table",
    "metadata/v1.metadata.json, in, --query",
    "metadata/v1.metadata.json, in/data, files of the Iceberg table"
  })
  void theFilesOfATableWithALogAreNotReadWithoutIt(String log, String input, String advice)
      throws IOException {
    job.put(log, "{}");
    job.put("data/1.parquet", "rows, some of them deleted");
    job.inputs = List.of(folder + "/" + input);
    assertThatThrownBy(job::run).hasMessageContaining(advice);
  }

  @Test
  void aFileThatSparkWouldHideIsReadLikeAnyOtherIfItIsNamed() throws IOException {
    Path plain =
        put(
            "a.parquet",
            "SELECT array(named_struct('bytes', IMAGE1, 'path', 'one'), NULL,"
                + " named_struct('bytes', IMAGE2, 'path', 'two')) AS images, "
                + KEPT);
    job.columns = new TableColumns(null, null, KEPT_NAMES);
    job.write = WriteMode.PARQUET;
    job.inputs = List.of(Files.copy(plain, job.in.resolve("_a.parquet")));
    assertThat(job.run().sources()).isEqualTo(counts(2, 0, 0, 1));

    // A row's stamp is a digest of its image and of all its kept values.
    job.inputs = List.of(plain);
    assertThat(job.run().sources()).isEqualTo(counts(0, 2, 0, 1));
  }

  @Test
  void theRowsAfterADamagedRowGroupAreStillDone() throws IOException {
    rows("SELECT string(id) AS path, IMAGE AS content FROM range(3)")
        .write()
        .option("parquet.block.size", 1)
        .option("parquet.page.size.row.check.min", 1)
        .option("parquet.page.size.row.check.max", 1)
        .parquet(job.in.toString());
    Path file =
        job.in.resolve(
            Job.filesIn(job.in).stream().filter(f -> f.startsWith("part")).findAny().orElseThrow());
    put("good.parquet", "SELECT 'good' AS path, IMAGE2 AS content");
    byte[] bytes = Files.readAllBytes(file);
    int length = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
    var footer =
        Util.readFileMetaData(new ByteArrayInputStream(bytes, bytes.length - 8 - length, length));
    int second = (int) footer.getRow_groups().get(1).getFile_offset();
    Arrays.fill(bytes, second, second + 20, (byte) -1);
    Files.write(file, bytes);

    assertThat(job.run().sources()).isEqualTo(counts(3, 0, 0, 1));
    assertThat(job.outputs()).containsExactly("8/0.jpg", "8/2.jpg", "8/good.jpg");
    assertThat(job.output("8/good.jpg")).isEqualTo(TableRows.picture("2"));
  }

  @Test
  void aVersionThatIsNullVouchesForNothing() throws IOException {
    job.columns = new TableColumns(null, "id", List.of(), null, "v");
    put("a.parquet", "SELECT 1 AS id, int(NULL) AS v, IMAGE1 AS content");
    job.run();
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));

    put("a.parquet", "SELECT 1 AS id, int(NULL) AS v, IMAGE2 AS content");
    job.run();
    assertThat(job.output("8/1.jpg")).isEqualTo(TableRows.picture("2"));
  }

  @Test
  void automaticKeysThatDifferOnlyByTheExtensionBothGetAFile() throws IOException {
    put("a.parquet", "SELECT * FROM VALUES ('a', IMAGE1), ('a.jpg', IMAGE2) t(path, content)");
    job.prune = true;
    job.run();

    assertThat(job.run().sources()).isEqualTo(counts(0, 2, 0, 0));
    assertThat(job.output("8/a.jpg")).isEqualTo(TableRows.picture("2"));
    assertThat(job.output("8/a~ca978112.jpg")).isEqualTo(TableRows.picture("1"));
  }
}
