package io.mipmill.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.core.Resampler;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.Limit;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.SettingsDraft;
import io.mipmill.job.settings.TableColumns;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.summary.Progress;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A job that a test sets up field by field and runs, and the output that it leaves. */
final class Job implements Progress.Listener {
  final Path in;
  final Path out;
  final List<String> notices = new ArrayList<>();
  List<Object> inputs;
  String sizes = "8";
  List<String> include = List.of();
  List<String> exclude = List.of();
  ReadMode read = ReadMode.FILES;
  WriteMode write = WriteMode.FILES;
  TableColumns columns = TableColumns.DEFAULT;
  long shardBytes = JobSettings.DEFAULT_SHARD_BYTES;
  long maxBytes = 1 << 30;
  String maxFailures = "0";
  boolean force;
  boolean prune;
  boolean dryRun;
  boolean distributed;
  Consumer<SettingsDraft> more = draft -> {};
  Consumer<Resampler.Builder> pictures = builder -> {};
  Consumer<Progress> onProgress = progress -> {};

  Job(Path folder) {
    this(folder.resolve("in"), folder.resolve("out"));
  }

  Job(Path in, Path out) {
    this.in = in;
    this.out = out;
    inputs = List.of(in);
  }

  static RunSummary.Sources counts(long processed, long unchanged, long ignored, long failed) {
    return new RunSummary.Sources(processed, unchanged, ignored, failed);
  }

  Path put(String path, byte[] content) throws IOException {
    Path file = in.resolve(path);
    Files.createDirectories(file.getParent());
    return Files.write(file, content);
  }

  Path put(String path, String text) throws IOException {
    return put(path, text.getBytes(UTF_8));
  }

  /** Puts a different picture under each name, in the format that the name says. */
  void putImages(String... paths) throws IOException {
    for (String path : paths) {
      put(path, Images.named(path));
    }
  }

  RunSummary run() {
    SparkSession spark = TestSpark.session().newSession();
    if (distributed) {
      spark.conf().set("spark.mipmill.driverItems", "1");
    }
    var draft = new SettingsDraft();
    inputs.forEach(input -> draft.inputs.add(input.toString()));
    draft.output = out.toString();
    draft.include.addAll(include);
    draft.exclude.addAll(exclude);
    draft.read = read;
    draft.columns = columns;
    draft.write = write;
    draft.shardBytes = shardBytes;
    draft.force = force;
    draft.prune = prune;
    draft.dryRun = dryRun;
    draft.maxFailures = Limit.parse("max-failures", maxFailures);
    more.accept(draft);
    var resampler = Resampler.builder().sizes(sizes).maxBytes(maxBytes);
    pictures.accept(resampler);
    JobSettings settings = draft.toSettings(resampler.build());
    return Runner.run(spark, settings, this, summary -> "report");
  }

  /** Runs until a stage begins, and then stops dead. */
  void crashAt(String stage) {
    onProgress =
        progress -> {
          if (progress.stage().equals(stage)) {
            throw new IllegalStateException("crash");
          }
        };
    assertThatThrownBy(this::run).hasMessageContaining("crash");
    onProgress = progress -> {};
  }

  @Override
  public void update(Progress progress) {
    onProgress.accept(progress);
  }

  @Override
  public void notice(String message) {
    notices.add(message);
  }

  /** The files of the output, apart from mipmill's own. */
  List<String> outputs() throws IOException {
    return filesIn(out).stream().filter(path -> !path.startsWith("_mipmill/")).toList();
  }

  /** The files of mipmill's own folder, with a star for each name that has a run's number. */
  List<String> ownFiles() throws IOException {
    return filesIn(out.resolve("_mipmill")).stream()
        .map(path -> path.replaceFirst("/\\d.*", "/*"))
        .toList();
  }

  JsonNode json(String name) throws IOException {
    return new ObjectMapper().readTree(output("_mipmill/" + name));
  }

  static List<String> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString())
          .sorted()
          .toList();
    }
  }

  byte[] output(String path) throws IOException {
    return Files.readAllBytes(out.resolve(path));
  }

  List<JsonNode> failureLines() throws IOException {
    List<JsonNode> lines = new ArrayList<>();
    for (String line : Files.readAllLines(out.resolve("_mipmill/failures.jsonl"))) {
      lines.add(new ObjectMapper().readTree(line));
    }
    return lines;
  }

  /** The reason of each failure, by source. */
  Map<String, String> failures() throws IOException {
    Map<String, String> reasons = new TreeMap<>();
    failureLines().forEach(l -> reasons.put(l.get("source").asText(), l.get("reason").asText()));
    return reasons;
  }

  Dataset<Row> table(String path) {
    return TestSpark.session().read().parquet(out.resolve(path).toString());
  }

  /** The manifest's rows as plain Spark SQL reads them, each as its columns joined by spaces. */
  List<String> manifest(String... columnNames) {
    return table("_mipmill/manifest").selectExpr(columnNames).collectAsList().stream()
        .map(row -> row.mkString(" "))
        .sorted()
        .toList();
  }
}
