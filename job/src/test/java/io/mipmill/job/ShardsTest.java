package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.job.Archives.Member;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.WriteMode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writing tar shards and Parquet tables. */
class ShardsTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
  }

  /** Each sample of the size 8, as its source and its height. */
  private List<String> samples() throws IOException {
    if (job.write == WriteMode.PARQUET) {
      return job.table("8").select("source", "height").collectAsList().stream()
          .map(row -> row.mkString(" "))
          .toList();
    }
    List<String> samples = new ArrayList<>();
    for (Member member : Archives.inShards(job)) {
      if (member.name().endsWith(".json")) {
        JsonNode json = new ObjectMapper().readTree(member.text());
        samples.add(json.get("source").asText() + " " + json.at("/sizes/8/height"));
      }
    }
    return samples;
  }

  @Test
  void aSampleLiesTogetherUnderAKeyOfItsOwn() throws IOException {
    job.write = WriteMode.TAR;
    job.sizes = "8,12.5%";
    job.putImages("v1.0/a.jpg", "a.jpg", "a_jpg", "a.b.jpg", "a_b.jpg");
    job.run();

    List<String> names = Archives.inShards(job).stream().map(Member::name).toList();
    assertThat(names).hasSize(15);
    for (String key : List.of("v1.0/a_jpg", "a_jpg", "a%5Fjpg", "a%2Eb_jpg", "a_b_jpg")) {
      assertThat(names).containsSequence(key + ".8.jpg", key + ".12.5pct.jpg", key + ".json");
    }
  }

  @Test
  void gnuTarReadsTheShards() throws Exception {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(":")).anyMatch(dir -> new File(dir, "tar").exists()));
    String name = "long".repeat(40);
    job.write = WriteMode.TAR;
    job.putImages(name + ".png");
    job.run();
    Process tar =
        new ProcessBuilder("tar", "-xOf", job.out + "/" + job.outputs().get(0), name + "_png.8.png")
            .redirectErrorStream(true)
            .start();
    assertThat(Images.extent(tar.getInputStream().readAllBytes())).isEqualTo("8x4");
    assertThat(tar.waitFor()).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"TAR", "PARQUET"})
  void filesComeBackFromBoundedShardsAsTheyWent(WriteMode write) throws IOException {
    for (int i = 0; i < 40; i++) {
      job.put(i + ".png", Images.of("png", 40, 40, i));
    }
    job.sizes = "100%";
    job.write = write;
    job.shardBytes = 30_000;
    job.run();
    assertThat(job.outputs())
        .hasSizeGreaterThan(6)
        .allSatisfy(shard -> assertThat(job.output(shard).length).isLessThanOrEqualTo(30_000));

    Job back = new Job(job.out, folder.resolve("back"));
    back.read = write == WriteMode.TAR ? ReadMode.ARCHIVES : ReadMode.TABLE;
    back.exclude = List.of("_mipmill");
    back.sizes = "100%";
    assertThat(back.run().sources().processed()).isEqualTo(40);
    Job direct = new Job(job.in, folder.resolve("direct"));
    direct.sizes = "100%";
    direct.run();
    for (String path : back.outputs()) {
      String name = Path.of(path).getFileName().toString().replace("_png.100pct", "");
      assertThat(back.output(path)).isEqualTo(direct.output("100pct/" + name));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TAR", "PARQUET"})
  void noSampleAppearsTwiceAfterChanges(WriteMode write) throws IOException {
    job.write = write;
    job.putImages("a.jpg", "b.jpg", "c.jpg", "d.jpg");
    job.run();
    assertThat(job.run().sources()).isEqualTo(counts(0, 4, 0, 0));

    job.put("a.jpg", Images.of("jpg", 8, 8, 1));
    job.put("b.jpg", "");
    Files.delete(job.in.resolve("c.jpg"));
    assertThat(job.run().sources()).isEqualTo(counts(1, 1, 0, 1));
    assertThat(samples()).containsExactlyInAnyOrder("a.jpg 8", "b.jpg 4", "c.jpg 4", "d.jpg 4");

    job.put("b.jpg", Images.of("jpg", 8, 2, 1));
    job.prune = true;
    assertThat(job.run().outputs().pruned()).isEqualTo(1);
    assertThat(samples()).containsExactlyInAnyOrder("a.jpg 8", "b.jpg 2", "d.jpg 4");

    job.force = true;
    job.run();
    job.force = false;
    Files.delete(job.out.resolve(job.outputs().get(0)));
    assertThat(job.run().sources().processed()).isPositive();
    assertThat(samples()).containsExactlyInAnyOrder("a.jpg 8", "b.jpg 2", "d.jpg 4");
  }

  @ParameterizedTest
  @EnumSource(names = {"TAR", "PARQUET"})
  void noSampleAppearsTwiceAfterCrashes(WriteMode write) throws IOException {
    job.write = write;
    job.putImages("a.jpg", "b.jpg", "c.jpg");
    // The tasks store their shards, and cannot record them.
    Path obstacle = Files.createDirectories(job.out.resolve("_mipmill")).resolve("journal");
    job.onProgress =
        progress -> {
          if (progress.stage().equals("resize")) {
            assertThatCode(() -> FileUtils.touch(obstacle.toFile())).doesNotThrowAnyException();
          }
        };
    assertThatThrownBy(job::run).hasMessageContaining("journal");
    assertThat(job.outputs()).isNotEmpty();
    job.onProgress = progress -> {};
    Files.delete(obstacle);
    job.putImages("d.jpg", "0.jpg");
    job.run();
    job.put("a.jpg", Images.of("jpg", 8, 8, 1));
    job.crashAt("delete");

    assertThat(job.run().sources()).isEqualTo(counts(0, 5, 0, 0));
    assertThat(samples())
        .containsExactlyInAnyOrder("0.jpg 4", "a.jpg 8", "b.jpg 4", "c.jpg 4", "d.jpg 4");
  }

  @Test
  void aTarSampleGainsAndLosesSizesAsAWhole() throws IOException {
    job.write = WriteMode.TAR;
    job.putImages("a.jpg");
    job.run();
    job.sizes = "8,4";
    job.run();
    assertThat(Archives.inShards(job))
        .extracting(Member::name)
        .containsExactly("a_jpg.8.jpg", "a_jpg.4.jpg", "a_jpg.json");

    job.sizes = "4";
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    job.prune = true;
    job.run();
    assertThat(Archives.inShards(job))
        .extracting(Member::name)
        .containsExactly("a_jpg.4.jpg", "a_jpg.json");
  }

  @Test
  void aTableIsAddedAndPrunedAlone() throws IOException {
    job.write = WriteMode.PARQUET;
    job.putImages("a.jpg");
    job.run();
    assertThat(job.table("8").schema().simpleString())
        .isEqualTo("struct<source:string,width:int,height:int,format:string,content:binary>");
    job.sizes = "8,mip4-5";
    assertThat(job.run().outputs().written()).isEqualTo(2);

    job.sizes = "mip4-5";
    job.prune = true;
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    assertThat(job.out.resolve("8")).doesNotExist();
    assertThat(job.table("mip4").first().getInt(1)).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"TAR", "PARQUET"})
  void aShardThatWasCutShortIsMadeAgain(WriteMode write) throws IOException {
    job.write = write;
    job.putImages("a.jpg", "b.jpg", "c.jpg", "d.jpg", "e.jpg", "f.jpg");
    job.run();
    Files.delete(job.in.resolve("a.jpg"));
    job.prune = true;
    job.run();
    for (String shard : job.outputs()) {
      byte[] whole = job.output(shard);
      Files.write(job.out.resolve(shard), Arrays.copyOf(whole, whole.length - 1));
    }

    assertThat(job.run().sources()).isEqualTo(counts(5, 0, 0, 0));
    assertThat(samples()).hasSize(5).doesNotHaveDuplicates();
  }
}
