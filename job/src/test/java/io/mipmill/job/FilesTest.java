package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.summary.JobException;
import io.mipmill.job.summary.Progress;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A first run from files to files. */
class FilesTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writesEachSizeAsCoreMakesIt(boolean distributed) throws IOException {
    job.distributed = distributed;
    job.sizes = "8,mip4-5";
    job.putImages("a.jpg", "x/b.png", "x/y/c.jpg");
    List<Progress> progress = new ArrayList<>();
    job.onProgress = progress::add;

    RunSummary summary = job.run();

    assertThat(summary.sources()).isEqualTo(counts(3, 0, 0, 0));
    assertThat(job.outputs()).hasSize(9).contains("8/a.jpg", "mip4/x/b.png", "mip5/x/y/c.jpg");
    assertThat(Images.extent(job.output("8/x/b.png"))).isEqualTo("8x4");
    assertThat(job.output("8/a.jpg"))
        .isEqualTo(
            Resampler.of(job.sizes).resize(Images.named("a.jpg")).renditions().get(0).content());
    assertThat(summary.outputs().written()).isEqualTo(9);
    assertThat(summary.tables().hits()).isPositive();
    assertThat(summary.formats()).containsOnly(entry(Format.JPEG, 2L), entry(Format.PNG, 1L));
    assertThat(summary.previews()).isNotEmpty();
    assertThat(progress).contains(new Progress("resize", 3, 3, 1));
    assertThat(job.ownFiles())
        .containsExactly(
            "commits/*",
            "failures.jsonl",
            "manifest/part-00000-of-00001.parquet",
            "records/*",
            "report.html",
            "state.json",
            "status.json",
            "summary.json");
  }

  @Test
  void aStrayFileCostsOnlyItself() throws IOException {
    job.putImages("good.jpg");
    job.put("no-extension", Images.named("a.png"));
    job.put("wrong.jpg", Images.named("a.png"));
    job.put("desktop.ini", "[.ShellClassInfo]");
    job.put("._good.jpg", "attributes");
    job.put(".good.jpg.crc", "stale");
    job.put("page.jpg", "<html>404 Not Found</html>");
    job.put("empty.jpg", "");
    byte[] whole = Images.of("jpg", 64, 64, 1);
    job.put("half.jpg", Arrays.copyOf(whole, whole.length / 2));
    job.put("huge.png", Images.of("png", 100, 100, 1));
    job.maxBytes = 20_000;

    RunSummary summary = job.run();

    assertThat(summary.sources()).isEqualTo(counts(3, 0, 3, 4));
    assertThat(summary.tooManyFailures()).isTrue();
    assertThat(job.outputs())
        .containsExactly("8/good.jpg", "8/no-extension.png", "8/wrong.jpg.png");
    assertThat(job.failures())
        .containsOnly(
            entry("page.jpg", "corrupt"),
            entry("empty.jpg", "empty"),
            entry("half.jpg", "truncated"),
            entry("huge.png", "too-large"));
  }

  @Test
  void theFailureLimitIsAShareOfTheImages() throws IOException {
    job.putImages("a.jpg", "b.jpg", "c.jpg");
    job.put("d.jpg", "");
    job.put("notes.txt", "no image");
    job.maxFailures = "25%";
    assertThat(job.run().tooManyFailures()).isFalse();
    job.maxFailures = "24.9%";
    assertThat(job.run().tooManyFailures()).isTrue();
  }

  @Test
  void everyNameGivesOneOutputOfThatName() throws IOException {
    String[] names = {
      "a:b.jpg",
      "[x]{y}*?.jpg",
      "a b.jpg",
      "a%20b.jpg",
      "a+b#c.jpg",
      "_DSC1.JPG",
      ".hidden.jpg",
      "_raw/a.jpg",
      "new\nline.jpg",
      "back\\slash.jpg",
      "a.jpg",
      "a.JPG",
      "a.png"
    };
    job.putImages(names);

    assertThat(job.run().sources()).isEqualTo(counts(names.length, 0, 0, 0));
    assertThat(job.outputs())
        .containsExactlyInAnyOrderElementsOf(Stream.of(names).map(name -> "8/" + name).toList());
    assertThat(job.run().sources()).isEqualTo(counts(0, names.length, 0, 0));
  }

  @Test
  void anAppendedExtensionNeverOverwrites() throws IOException {
    job.sizes = "8:format=jpeg";
    job.putImages("a.png", "a.png.jpg", "b.png");
    assertThat(job.run().sources()).isEqualTo(counts(2, 0, 0, 1));
    assertThat(job.failures()).containsOnly(entry("a.png", "name-collision"));

    byte[] first = job.output("8/b.png.jpg");
    job.putImages("b.png.jpg");
    assertThat(job.run().sources()).isEqualTo(counts(0, 2, 0, 2));
    assertThat(job.failures()).containsOnlyKeys("a.png", "b.png.jpg");
    assertThat(job.output("8/b.png.jpg")).isEqualTo(first);

    Files.delete(job.in.resolve("b.png"));
    job.prune = true;
    assertThat(job.run().sources()).isEqualTo(counts(1, 1, 0, 1));
    assertThat(job.output("8/b.png.jpg")).isNotEqualTo(first);
  }

  @Test
  void ofTwoInputsWithOnePathTheFirstWins() throws IOException {
    job.put("one/a.jpg", Images.of("jpg", 16, 16, 1));
    job.put("two/a.jpg", Images.of("jpg", 32, 16, 2));
    job.put("one/Thumbs.db", "cache");
    job.put("two/Thumbs.db", "cache");
    job.inputs = List.of(job.in.resolve("two"), job.in.resolve("one"), job.in.resolve("two/a.jpg"));

    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 2, 1));
    assertThat(job.failures()).containsOnly(entry("a.jpg", "name-collision"));
    assertThat(Images.extent(job.output("8/a.jpg"))).isEqualTo("8x4");
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 2, 1));
  }

  @Test
  void anOutputInsideTheInputIsLeftOut() throws IOException {
    job = new Job(folder, folder.resolve("thumbs"));
    job.putImages("a.jpg");
    job.run();
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
  }

  @Test
  void sourcesAreNeverOverwritten() throws IOException {
    Job nested = new Job(folder.resolve("8"), folder);
    nested.putImages("a.jpg");
    assertThatThrownBy(nested::run).hasMessageContaining("would be overwritten");
    assertThatThrownBy(new Job(folder, folder)::run).hasMessageContaining("is also an input");
  }

  @Test
  void noSpellingOfTheOutputLetsItOverwriteAnInput() throws IOException {
    job.putImages("80/a.jpg");
    job.put("shard-" + "0".repeat(24) + ".tar", "copied from elsewhere");
    List<String> before = Job.filesIn(job.in);

    Job linked = new Job(job.in.resolve("80"), Files.createSymbolicLink(job.out, job.in));
    linked.sizes = "80";
    assertThatThrownBy(linked::run).hasMessageContaining("would be overwritten");

    Job glob = new Job(job.in.resolve("8*"), job.in);
    assertThatThrownBy(glob::run).hasMessageContaining("is also an input");

    Job shards = new Job(job.in.resolve("*.tar"), job.in);
    shards.write = WriteMode.TAR;
    assertThatThrownBy(shards::run).hasMessageContaining("is also an input");
    assertThat(Job.filesIn(job.in)).isEqualTo(before);
  }

  @Test
  void anOutputMustBeAFolder() throws IOException {
    job.putImages("a.jpg");
    Files.writeString(job.out, "a file");

    assertThatThrownBy(job::run).hasMessageContaining("is not a folder");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anOutputThatCannotBeWrittenIsNamed() throws IOException {
    job.putImages("a.jpg");

    // Not even root can make a folder there.
    assertThatThrownBy(new Job(job.in, Path.of("/proc/thumbs"))::run)
        .hasMessageStartingWith("Cannot write to the output file:/proc/thumbs: ");
  }

  @Test
  void filtersAndGlobsChooseSources() throws IOException {
    job.putImages("a.jpg", "b.png", "x/c.jpg", "x/raw/d.jpg", "y/e.jpg");
    job.include = List.of("*.jpg");
    job.exclude = List.of("raw", "y/**");
    assertThat(job.run().sources()).isEqualTo(counts(2, 0, 0, 0));
    assertThat(job.outputs()).containsExactly("8/a.jpg", "8/x/c.jpg");

    Job glob = new Job(job.in.resolve("*/*.jpg"), folder.resolve("glob"));
    glob.run();
    assertThat(glob.outputs()).containsExactly("8/x/c.jpg", "8/y/e.jpg");
  }

  @Test
  void aLinkLoopIsReported() throws IOException {
    job.putImages("x/a.jpg");
    Files.createSymbolicLink(job.in.resolve("x/loop"), job.in);
    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 0, 1));
    assertThat(job.failures()).containsOnly(entry("x/loop", "io"));
  }

  @Test
  void aMissingInputWritesNothing() throws IOException {
    assertThatThrownBy(job::run)
        .isInstanceOf(JobException.class)
        .hasMessageContaining("does not exist");
    job.putImages("a.jpg");
    job.inputs = List.of(job.in.resolve("*.png"));
    assertThatThrownBy(job::run).hasMessageContaining("matches no file");
    assertThat(job.out).doesNotExist();
  }

  @Test
  void anEmptyFolderIsNoFault() throws IOException {
    Files.createDirectories(job.in);
    assertThat(job.run().sources()).isEqualTo(counts(0, 0, 0, 0));
    assertThat(job.manifest("source")).isEmpty();
  }

  @Test
  void theSessionIsLeftAsItWas() throws IOException {
    SparkContext spark = TestSpark.session().sparkContext();
    int cached = spark.getPersistentRDDs().size();
    spark.setJobDescription("mine");
    job.distributed = true;
    job.putImages("a.jpg", "b.jpg");
    job.run();
    assertThat(spark.getLocalProperty("spark.job.description")).isEqualTo("mine");
    assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
  }
}
