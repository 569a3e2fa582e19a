package io.mipmill.job;

import static io.mipmill.job.TableRows.picture;
import static io.mipmill.job.TableRows.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.core.Resampler;
import io.mipmill.job.testing.TestSpark;
import io.mipmill.spark.ResizeAction;
import io.mipmill.spark.ResizeResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class QueriesTest {
  private static final AtomicInteger CALLS = new AtomicInteger();
  private static final Object SESSION = TestSpark.session();

  private final SparkSession spark = TestSpark.session();
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
  }

  private ResizeAction action() {
    return ResizeAction.of(Resampler.builder().sizes("8").build()).output(job.out.toString());
  }

  private List<Long> run(ResizeAction action) {
    ResizeResult result = action.execute(spark);
    return List.of(result.processed(), result.unchanged(), result.failed());
  }

  @Test
  void anEditedFilterPrunesItsOwnRowsAndNoOtherTables() throws IOException {
    rows("FROM VALUES (1, IMAGE1), (2, IMAGE2), (3, IMAGE3) t(id, jpg) SELECT *")
        .write()
        .parquet(job.in + "/a");
    rows("SELECT 9 AS id, IMAGE AS jpg").write().parquet(job.in + "/b");
    String select = "SELECT * FROM parquet.`" + job.in;
    run(action().keyColumn("id").query(select + "/b`"));
    run(action().keyColumn("id").query(select + "/a` WHERE id < 3;"));

    assertThat(run(action().keyColumn("id").prune(true).query(select + "/a` WHERE id > 1")))
        .containsExactly(1L, 1L, 0L);
    assertThat(job.outputs()).containsExactly("8/2.jpg", "8/3.jpg", "8/9.jpg");
    assertThat(job.output("8/3.jpg")).isEqualTo(picture("3"));
  }

  @Test
  void aCommandIsNoQuery() {
    rows("SELECT 1").createOrReplaceTempView("precious");
    assertThatThrownBy(() -> run(action().query("DROP VIEW precious")))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(spark.catalog().dropTempView("precious")).isTrue();
  }

  @Test
  void aRowThatDiffersTheSecondTimeFails() throws IOException {
    UDF1<Long, byte[]> fickle = id -> TableRows.image(CALLS.incrementAndGet() == 1 ? "1" : "2");
    Dataset<Row> rows =
        spark
            .range(1)
            .withColumn(
                "content", functions.udf(fickle, DataTypes.BinaryType).apply(functions.col("id")));
    assertThat(run(action().input(rows).keyColumn("id"))).containsExactly(0L, 0L, 1L);
    assertThat(job.outputs()).isEmpty();
  }

  @Test
  void aVersionColumnSparesTheImagesOfOtherRows() throws IOException {
    UDF1<Long, byte[]> onlyOne =
        id -> {
          assertThat(id).isEqualTo(1);
          return TableRows.image("2");
        };
    Dataset<Row> before = rows("SELECT id, 0L AS v, IMAGE1 AS content FROM range(2)");
    Dataset<Row> after =
        spark
            .range(2)
            .withColumn("v", functions.col("id"))
            .withColumn(
                "content", functions.udf(onlyOne, DataTypes.BinaryType).apply(functions.col("id")));
    run(action().input(before).keyColumn("id").versionColumn("v"));

    assertThat(run(action().input(after).keyColumn("id").versionColumn("v")))
        .containsExactly(1L, 1L, 0L);
    assertThat(job.output("8/1.jpg")).isEqualTo(picture("2"));
  }

  @Test
  void keptColumnsOfADatasetComeOutAsTheyWentIn() {
    Dataset<Row> rows =
        rows(
            "SELECT IMAGE AS content, 1Y AS tiny, 1.5BD AS price, 12345678901234567890.5BD AS sum,"
                + " TIMESTAMP'2020-02-03 04:05:06.789Z' AS seen, DATE'2020-02-03' AS day,"
                + " map('k', array(named_struct('x', 0.5F), NULL)) AS deep, string(NULL) AS none");
    run(action().input(rows).keepColumns("*").write(ResizeAction.Write.PARQUET));
    assertThat(job.table("8").drop("source", "width", "height", "format", "content").first())
        .isEqualTo(rows.drop("content").first());
  }

  @Test
  void imagesCrossNoShuffleAndOnePartitionIsSharedByAllCores() throws Exception {
    var shuffled = new AtomicLong();
    var listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            shuffled.addAndGet(task.taskMetrics().shuffleWriteMetrics().bytesWritten());
          }
        };
    // Each image is followed by 128 kB that no compression makes smaller.
    Dataset<Row> rows =
        rows(
            "SELECT concat(IMAGE, unhex(array_join(transform(sequence(1, 2000),"
                + " n -> sha2(concat(id, ' ', n), 512)), ''))) AS content FROM range(8)");
    spark.sparkContext().addSparkListener(listener);
    try {
      assertThat(run(action().input(rows).keyColumn("#row").write(ResizeAction.Write.PARQUET)))
          .containsExactly(8L, 0L, 0L);
      spark.sparkContext().listenerBus().waitUntilEmpty();
    } finally {
      spark.sparkContext().removeSparkListener(listener);
    }
    assertThat(shuffled.get()).isBetween(1L, 128_000L);
    assertThat(job.outputs()).hasSize(2);
    assertThat(job.manifest("source")).containsExactly("0", "1", "2", "3", "4", "5", "6", "7");
  }

  @Test
  void aRowWhoseVersionIsNullIsRedone() throws IOException {
    for (String image : List.of("1", "2")) {
      Dataset<Row> row = rows("SELECT 1 AS id, int(NULL) AS v, IMAGE" + image + " AS content");
      run(action().input(row).keyColumn("id").versionColumn("v"));
    }
    assertThat(job.output("8/1.jpg")).isEqualTo(picture("2"));
  }

  @Test
  void aQueryThatCannotRunLeavesItsStatus() throws IOException {
    run(action().input(rows("SELECT IMAGE AS content")));
    assertThatThrownBy(() -> run(action().query("SELECT * FROM dropped")))
        .hasMessageContaining("dropped");
    assertThat(job.json("status.json").get("state").asText()).isEqualTo("failed");
  }

  @Test
  void aQueryAdoptsTheOutputsOfAFolderAndTheOtherWayRound() throws IOException {
    rows("SELECT id, IMAGE1 AS jpg FROM range(3)").write().parquet(job.in.toString());
    ResizeAction folderRun =
        action().keyColumn("id").read(ResizeAction.Read.TABLE).input(job.in.toString());
    run(folderRun);
    String select =
        "SELECT id, IF(id = 0, jpg, X'%s') AS jpg FROM parquet.`%s` WHERE id < 2"
            .formatted(HexFormat.of().formatHex(TableRows.image("2")), job.in);

    assertThat(run(action().keyColumn("id").query(select).prune(true).movedFrom(job.in.toString())))
        .containsExactly(1L, 1L, 0L);
    assertThat(job.outputs()).containsExactly("8/0.jpg", "8/1.jpg");
    assertThat(run(folderRun.movedFrom(job.manifest("input").get(0)))).containsExactly(2L, 1L, 0L);
  }

  @Test
  void aJoinMayGiveANameTwice() {
    Dataset<Row> joined = rows("SELECT 1 AS id, IMAGE AS content, 2 AS ID");
    run(action().input(joined).keyColumn("id").keepColumns("*").write(ResizeAction.Write.PARQUET));
    assertThat(job.table("8").select("source", "id", "ID_2").first().mkString(" "))
        .isEqualTo("1 1 2");
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theThreadsOfAJoinMayLockTheSession() {
    // Spark 4 does so in a broadcast, for a lazy value of the session.
    UDF1<Long, Long> locking =
        id -> {
          synchronized (SESSION) {
            return id;
          }
        };
    Dataset<Row> chosen =
        spark
            .range(1)
            .select(functions.udf(locking, DataTypes.LongType).apply(functions.col("id")).as("id"));
    Dataset<Row> joined =
        rows("SELECT id, IMAGE AS content FROM range(2)").join(functions.broadcast(chosen), "id");
    assertThat(run(action().input(joined).keyColumn("id"))).containsExactly(1L, 0L, 0L);
  }
}
