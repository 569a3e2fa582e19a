package io.mipmill.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigFileTest {
  private static final String CLEAN = "input=Été 2020\nsize=64,t=8x8:cover\ndry-run=true\n";

  @TempDir Path folder;

  static Stream<Named<byte[]>> waysToSave() {
    return Stream.of(
        named("clean", CLEAN.getBytes(UTF_8)),
        named("byte-order mark", ("\uFEFF" + CLEAN).getBytes(UTF_8)),
        named("UTF-16 big-endian", CLEAN.getBytes(UTF_16)),
        named("Notepad's Unicode", ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_16LE)),
        named("carriage returns", CLEAN.replace('\n', '\r').strip().getBytes(UTF_8)),
        named(
            "case and spaces",
            " # note\n\n  INPUT\t= Été 2020\u00a0 \nSize : 64,t=8x8:cover \nDry_Run  Yes"
                .getBytes(UTF_8)),
        named("joined files", CLEAN.replace("size", "\uFEFFsize").getBytes(UTF_8)),
        named("curly quotes", CLEAN.replace("Été 2020", "“Été 2020”").getBytes(UTF_8)),
        named(
            "as on the command line",
            "--input \"Été 2020\"\n--size 64,\\\nt=8x8:cover\n--dry-run".getBytes(UTF_8)));
  }

  @ParameterizedTest
  @MethodSource("waysToSave")
  void everyWayOfSavingReadsAlike(byte[] content) throws IOException {
    assertThat(read(content))
        .containsOnly(
            entry("input", List.of("Été 2020")),
            entry("size", List.of("64,t=8x8:cover")),
            entry("dry-run", List.of("true")));
  }

  @Test
  void readsWhatJavaWrites() throws IOException {
    String input = "hdfs://host:8020/写真 #1\\a=b!";
    Properties properties = new Properties();
    properties.setProperty("input", input);
    Path file = folder.resolve("stored");
    try (OutputStream out = Files.newOutputStream(file)) {
      properties.store(out, "comment");
    }
    assertThat(ConfigFile.read(file.toUri().toString(), Map.of()))
        .containsOnly(entry("input", List.of(input)));
  }

  @Test
  void backslashesOfPathsAndGlobsSurvive() throws IOException {
    String text = "input=C:\\users\\new\\\ninput=b\nexclude=\\[old\\]*\n";
    assertThat(read(text.getBytes(UTF_8)))
        .containsOnly(
            entry("input", List.of("C:\\users\\new\\", "b")),
            entry("exclude", List.of("\\[old\\]*")));
  }

  @Test
  void quotesKeepWhatIsInThem() throws IOException {
    assertThat(read("input=\"Tom's # 1 \"\ninput=b #2".getBytes(UTF_8)))
        .containsOnly(entry("input", List.of("Tom's # 1 ", "b #2")));
  }

  @Test
  void aCommentMayBeInAnyCodePage() throws IOException {
    assertThat(read("# Größe\nsize=64".getBytes(ISO_8859_1)))
        .containsOnly(entry("size", List.of("64")));
  }

  @Test
  void sparkKeysKeepTheCaseThatSparkNeeds() throws IOException {
    String text = "spark.a.maxFailures=1\nSpark.B.MaxFailures=2\nSPARK.HADOOP.FS.S3A.ENDPOINT=H";
    assertThat(read(text.getBytes(UTF_8)).get("conf"))
        .containsExactly(
            "spark.a.maxFailures=1", "spark.b.maxFailures=2", "spark.hadoop.fs.s3a.endpoint=H");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          qualty=80           | line 2: Unknown key 'qualty'. Did you mean 'quality'?
          fs.s3a.endpoint=x   | Did you mean 'spark.hadoop.fs.s3a.endpoint'?
          force=sometimes     | line 2: 'force' is true or false, not 'sometimes'.
          output=             | line 2: 'output' needs a value (URI).
          driver-memory=2g    | line 2: 'driver-memory' can only be given on the command line.
          output=out # there  | line 2: A comment needs a line of its own.
          input=é             | line 2: It is not UTF-8 or UTF-16 text.
          """)
  void aFaultNamesTheFileAndTheCause(String line, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(("# first\n" + line + "\n").getBytes(ISO_8859_1)))
        .withMessageContainingAll("job.properties", message);
  }

  @Test
  void theCommandLineWinsOverALaterFileOverAnEarlier() throws IOException {
    Path first =
        Files.writeString(
            folder.resolve("a"), "size=1\nquality=1\nblur=1\nexact=on\nspark.a=1\nspark.b=1");
    Path second = Files.writeString(folder.resolve("b"), "quality=2\nspark.b=2\nspark.c=2");
    Arguments arguments =
        Arguments.parse(
                "--size=3",
                "--exact=false",
                "--conf=spark.c=3",
                "--config=" + first,
                "--config=" + second)
            .withConfigFiles();
    assertThat(arguments.all(JobOption.SIZE)).containsExactly("3");
    assertThat(arguments.pictureOptions()).containsExactly("blur=1", "quality=2");
    assertThat(arguments.sparkSettings())
        .isEqualTo(Map.of("spark.a", "1", "spark.b", "2", "spark.c", "3"));
  }

  @Test
  void whatWasSubmittedWinsOverAFileAndGainsTheVectorModule() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "master=local\nspark.speculation=true");
    SparkConf submitted =
        new SparkConf(false)
            .setMaster("yarn")
            .setAppName("nightly")
            .set("spark.executor.extraJavaOptions", "-Da=b");
    SparkConf conf =
        SubmittedSpark.configure(submitted, Arguments.parse("--config=" + file).withConfigFiles());
    assertThat(conf.get("spark.master")).isEqualTo("yarn");
    assertThat(conf.get("spark.app.name")).isEqualTo("nightly");
    assertThat(conf.get("spark.speculation")).isEqualTo("true");
    assertThat(conf.get("spark.executor.extraJavaOptions"))
        .isEqualTo("-Da=b --add-modules=jdk.incubator.vector");
  }

  private Map<String, List<String>> read(byte[] content) throws IOException {
    Path file = Files.write(folder.resolve("job.properties"), content);
    return ConfigFile.read(file.toString(), Map.of());
  }
}
