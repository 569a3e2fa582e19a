package io.mipmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandTest {
  private static final String VALID = "--input in --output out --size 64 ";
  private static final String HOME =
      System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
  private static final SparkStarter NEVER =
      arguments -> {
        throw new AssertionError("Spark was started");
      };

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --qualty 80            | Unknown option '--qualty'. Did you mean '--quality'?
          --qualty=80            | Unknown option '--qualty'. Did you mean '--quality'?
          -force                 | Did you mean '--force'?
          -o out                 | Unknown option '-o'. Did you mean '--output'?
          --include=             | --include is empty.
          --Prune                | Did you mean '--prune'?
          --method lanzcos3      | Did you mean 'lanczos3'?
          --size 64x64:covr      | Did you mean 'cover'?
          --size 64              | two sizes are named '64'
          --read archive         | Did you mean 'archives'?
          --write zip            | --write is one of files, tar, parquet, not 'zip'.
          --snap 0.3             | snap does not apply to lanczos3
          --quality              | --quality needs a value
          --quality --force      | --quality needs a value
          --exact=perhaps        | 'perhaps' is not a boolean
          b.jpg                  | 'b.jpg' belongs to no option
          --max-bytes lots       | --max-bytes is a number of bytes such as 50MB or 2GiB, not 'lots'.
          --max-pixels 0         | --max-pixels is a number of pixels
          --max-failures -1      | max-failures is a count
          --include a[           | a[
          --key-column id        | need --read table
          --conf spark.x         | --conf takes KEY=VALUE
          --conf fs.s3a.x=1      | write 'spark.hadoop.fs.s3a.x'
          --config no.properties | 'no.properties': there is no such file.
          """)
  void wrongUsageIsExplainedBeforeSparkStarts(String extra, String message) {
    assertThat(run(NEVER, (VALID + extra).split(" "))).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains(message).hasLineCount(2);
    assertThat(out.size()).isZero();
  }

  @Test
  void namesEveryMissingOption() {
    assertThat(run(NEVER, "--output", "out")).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains("Missing --input, --size.");
  }

  @Test
  void helpListsEveryOptionWithinEightyColumns() {
    assertThat(run(NEVER, "--config", "no.properties", "-h")).isZero();
    String help = out.toString(UTF_8);
    assertThat(Flag.ALL).allSatisfy(flag -> assertThat(help).contains("\n  " + flag.name() + " "));
    assertThat(help).contains("Examples:", "Exit codes:");
    assertThat(help.lines()).allMatch(line -> line.length() <= 80);
  }

  @Test
  void valuesReachTheJobAsTheyWereTyped(@TempDir Path folder) throws IOException {
    String atFile = "@" + Files.writeString(folder.resolve("args"), "--force");
    Arguments arguments =
        Arguments.parse(
            "--input", atFile, "--input=a,b ${user.home}", "--input", "\"q\"", "--rotate", "-90");
    assertThat(arguments.all(JobOption.INPUT)).containsExactly(atFile, "a,b ${user.home}", "\"q\"");
    assertThat(arguments.pictureOptions()).containsExactly("rotate=-90");
  }

  @Test
  void aTildeThatNoShellHasSeenIsTheHomeFolder() {
    Arguments arguments = Arguments.parse("--input=~/a", "--input=~b.jpg", "--input=./~/c");
    assertThat(arguments.locations(JobOption.INPUT))
        .containsExactly(HOME + "/a", "~b.jpg", "./~/c");
  }

  @Test
  void aWrongValueInAConfigFileNamesTheFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("job.properties"), "quality = high");
    assertThat(run(NEVER, (VALID + "--config " + file).split(" "))).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains("quality 'high'", file.toString());
  }

  @Test
  void theLastOfRepeatedValuesCounts() {
    Arguments arguments =
        Arguments.parse("--quality=70", "--exact", "--quality=80", "--exact=false", "--enlarge");
    assertThat(arguments.pictureOptions()).containsExactly("enlarge", "quality=80");
  }

  @Test
  void anUnexpectedFaultShowsNeitherStackTraceNorPassword() {
    SparkStarter broken =
        arguments -> {
          throw new IllegalStateException("s3a://id:hunter2@bucket is down\n\tat somewhere");
        };
    assertThat(run(broken, VALID.split(" "))).isEqualTo(1);
    assertThat(err.toString(UTF_8))
        .contains("bucket is down", "--verbose")
        .doesNotContain("hunter2", "at somewhere", "\tat ");
    assertThat(run(broken, (VALID + "--verbose").split(" "))).isEqualTo(1);
    assertThat(err.toString(UTF_8)).contains("\tat somewhere").doesNotContain("hunter2");
  }

  @Test
  void theEmbeddedSparkSendsClusterManagersToSparkSubmit() {
    assertThat(run(new EmbeddedSpark(), (VALID + "--master yarn").split(" "))).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains("not 'yarn'", "spark-submit");
  }

  @Test
  void underSparkSubmitItsOwnOptionsBelongBeforeTheJar() {
    assertThat(run(new SubmittedSpark(), (VALID + "--master local").split(" "))).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains("--master", "put it before the jar");
  }

  private int run(SparkStarter starter, String... args) {
    return new Command(
            new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), starter)
        .run(args);
  }
}
