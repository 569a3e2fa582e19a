package io.mipmill.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.InstanceOfAssertFactories.LONG;

import io.mipmill.core.Resampler;
import io.mipmill.core.WeightTables;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.job.testing.TestSpark;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import javax.imageio.ImageIO;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkApiTest {
  private static final Resampler SIZES = Resampler.of("40", "square=8x8:cover:format=jpeg");

  private final SparkSession spark = TestSpark.session().newSession();
  private byte[] png;
  private Dataset<Row> images;

  @BeforeEach
  void makeImages() throws IOException {
    ByteArrayOutputStream encoded = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(80, 60, BufferedImage.TYPE_INT_RGB), "png", encoded);
    png = encoded.toByteArray();
    images =
        spark.createDataFrame(
            List.of(
                RowFactory.create(1, List.of("cat"), RowFactory.create((Object) png)),
                RowFactory.create(2, null, RowFactory.create((Object) new byte[] {1, 2, 3})),
                RowFactory.create(3, null, null)),
            StructType.fromDDL("id int, tags array<string>, image struct<bytes: binary>"));
  }

  @Test
  void aDatasetGivesARowPerRenditionAndPerFailure() throws IOException {
    List<Row> rows = Renditions.of(images, "image.bytes", SIZES, "id", "tags").collectAsList();

    assertThat(rows)
        .extracting(row -> columns(row, "id", "name", "width", "height", "format", "reason"))
        .containsExactly(
            "1 40 40 30 png null",
            "1 square 8 8 jpeg null",
            "2 null null null null corrupt",
            "3 null null null null empty");
    assertThat(rows.get(1).getList(1)).containsExactly("cat");
    assertThat(width(rows.get(0).getAs("content"))).isEqualTo(40);
  }

  @Test
  void anImageThatIsLeftOutKeepsARowThatIsNoFailure() {
    Resampler choosy = Resampler.builder().sizes("40").minSide(61).build();

    List<Row> rows = Renditions.of(images, "image.bytes", choosy, "id").collectAsList();

    assertThat(rows)
        .extracting(row -> columns(row, "id", "content", "reason", "left_out"))
        .containsExactly("1 null null too-small", "2 null corrupt null", "3 null empty null");
    assertThat(rows.get(0).<String>getAs("message")).contains("61");
  }

  @Test
  void factsAreColumnsOfEachRendition() throws NoSuchAlgorithmException {
    Resampler describing =
        Resampler.builder().sizes("40", "20").describe("sha256", "sharpness").build();
    String sha256 = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(png));

    assertThat(Renditions.of(images, "image.bytes", describing).collectAsList())
        .extracting(row -> columns(row, "name", "source_sha256", "sharpness"))
        .containsExactly(
            "40 " + sha256 + " 0.0", "20 " + sha256 + " 0.0", "null null null", "null null null");
    Dataset<Row> clashing = images.withColumnRenamed("id", "sharpness");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Renditions.of(clashing, "image.bytes", describing, "sharpness"))
        .withMessageContaining("Cannot keep the column 'sharpness'");
  }

  @Test
  void broadcastTablesReachTheTasksAndChangeNoPicture() {
    WeightTables tables = WeightTables.build(List.of(SIZES.demand(png, png.length)), 1 << 20);
    var context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    RenditionMapper mapper = new RenditionMapper(SIZES, tables, context);

    List<Long> hits =
        context
            .parallelize(List.of(png), 1)
            .map(
                image -> {
                  mapper.call(RowFactory.create((Object) image));
                  return mapper.worker().tableHits();
                })
            .collect();

    assertThat(hits).singleElement(LONG).isPositive();
    assertThat(Renditions.of(images, "image.bytes", SIZES, tables, "id").collectAsList())
        .isEqualTo(Renditions.of(images, "image.bytes", SIZES, "id").collectAsList());
  }

  @Test
  void aStreamIsResizedAsItArrives(@TempDir Path folder) throws Exception {
    String arrivals = folder.resolve("arrivals").toString();
    String made = folder.resolve("made").toString();
    for (int id : new int[] {1, 2}) {
      images.where("id = " + id).coalesce(1).write().mode("append").parquet(arrivals);
      Dataset<Row> stream = spark.readStream().schema(images.schema()).parquet(arrivals);
      Renditions.of(stream, "image.bytes", SIZES, "id")
          .writeStream()
          .option("checkpointLocation", folder.resolve("checkpoint").toString())
          .trigger(Trigger.AvailableNow())
          .start(made)
          .awaitTermination();
    }

    assertThat(spark.read().parquet(made).collectAsList())
        .extracting(row -> columns(row, "id", "width", "reason"))
        .containsExactlyInAnyOrder("1 40 null", "1 8 null", "2 null corrupt");
  }

  @Test
  void theTraceOfAnInternalFaultIsLogged() {
    StringWriter log = new StringWriter();
    Appender appender = WriterAppender.newBuilder().setName("test").setTarget(log).build();
    appender.start();
    var logger = (Logger) LogManager.getLogger(Renditions.class);
    logger.addAppender(appender);
    logger.setLevel(Level.ERROR);
    try {
      ExecutorLog.noted(new Outcome.Failed(Reason.CORRUPT, "a bad image"));
      ExecutorLog.noted(new Outcome.Failed(Reason.INTERNAL, "a slip", "at Slip.java:12"));
    } finally {
      logger.removeAppender(appender);
    }

    assertThat(log.toString()).contains("a slip", "at Slip.java:12").doesNotContain("a bad image");
  }

  @Test
  void wrongColumnsAreRefusedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Renditions.of(images, "id", SIZES))
        .withMessage("The column 'id' holds int, not binary.");
    Dataset<Row> clashing = images.withColumnRenamed("id", "Width");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Renditions.of(clashing, "image.bytes", SIZES, "Width"))
        .withMessageContaining("Cannot keep the column 'Width'");
  }

  @Test
  void aSetOfTilesIsRefusedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Renditions.of(images, "image.bytes", Resampler.of("40", "dzi")))
        .withMessageContaining("'dzi' is a folder of tiles");
  }

  @Test
  void theFunctionsWorkByNameInTasksAndOnTheDriver() throws IOException {
    spark.udf().registerJava("resize", ResizeUdf.class.getName(), null);
    spark.udf().registerJava("sizes", RenditionsUdf.class.getName(), RenditionsUdf.returnType());

    for (Dataset<Row> source : List.of(images, images.repartition(1))) {
      List<Row> pictures = source.selectExpr("resize(image.bytes, '20')").collectAsList();
      assertThat(pictures).filteredOn(row -> row.isNullAt(0)).hasSize(2);
      Row made = pictures.stream().filter(row -> !row.isNullAt(0)).findFirst().orElseThrow();
      assertThat(width(made.getAs(0))).isEqualTo(20);
      assertThat(source.selectExpr("inline(sizes(image.bytes, 'mip1-2'))").collectAsList())
          .extracting(row -> columns(row, "name", "width", "reason"))
          .containsExactlyInAnyOrder(
              "mip1 40 null", "mip2 20 null", "null null corrupt", "null null empty");
    }
    assertThatThrownBy(() -> images.selectExpr("resize(image.bytes, 'mip')").collectAsList())
        .hasRootCauseMessage("'mip' makes several pictures. Give one size, or use RenditionsUdf.");
  }

  @Test
  void theActionReportsAndLeavesTheSessionAsItWas(@TempDir Path folder) throws IOException {
    Path input = Files.createDirectory(folder.resolve("in"));
    Files.write(input.resolve("good.png"), png);
    Files.createFile(input.resolve("empty.png"));
    spark.conf().set("spark.sql.shuffle.partitions", 7);
    spark.sparkContext().setJobDescription("mine");
    Object settings = spark.conf().getAll();
    List<String> stages = new ArrayList<>();

    ResizeResult result =
        ResizeAction.of(SIZES)
            .input(input.toString())
            .output(folder.resolve("out").toString())
            .listener(
                new ResizeListener() {
                  @Override
                  public void progress(String stage, long done, long total, double fraction) {
                    stages.add(stage);
                  }
                })
            .execute(spark);

    assertThat(List.of(result.found(), result.processed(), result.failed(), result.written()))
        .containsExactly(2L, 1L, 1L, 2L);
    assertThat(result.tooManyFailures()).isTrue();
    assertThat(result.sampleFailures())
        .extracting(failure -> failure.source().endsWith("empty.png"), ResizeResult.Failure::reason)
        .containsExactly(tuple(true, Reason.EMPTY));
    assertThat(stages).contains("resize");
    assertThat(folder.resolve("out/_mipmill/report.html")).content().contains("1 image resized");
    assertThat((Object) spark.conf().getAll()).isEqualTo(settings);
    assertThat(spark.sparkContext().getLocalProperty("spark.job.description")).isEqualTo("mine");
    assertThat(spark.range(3).count()).isEqualTo(3);
  }

  @Test
  void aFailedJobThrowsThePublicException(@TempDir Path folder) {
    ResizeAction action = ResizeAction.of(SIZES).input(folder + "/nowhere").output(folder + "/out");
    assertThatThrownBy(() -> action.execute(spark))
        .isInstanceOf(ResizeException.class)
        .hasMessageContainingAll("nowhere", "does not exist");
  }

  private static String columns(Row row, String... names) {
    return String.join(
        " ", List.of(names).stream().map(name -> "" + row.get(row.fieldIndex(name))).toList());
  }

  private static int width(byte[] picture) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(picture)).getWidth();
  }
}
