package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Resampler;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Facts, images that are left out, options by path, and near-duplicates. */
class TrainingSetTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
  }

  @ParameterizedTest
  @CsvSource({"FILES,true", "TAR,false"})
  void aColumnIsFilledInLaterWithoutRewritingThePictures(WriteMode write, boolean distributed)
      throws IOException {
    job.write = write;
    job.putImages("a.jpg", "b.png");
    job.pictures = builder -> builder.describe("color");
    job.run();
    Path output = job.out.resolve(job.outputs().get(0));
    Object written = Files.getAttribute(output, "fileKey");

    job.distributed = distributed;
    job.pictures = builder -> builder.describe("sha256", "exif");
    assertThat(job.run().outputs().written()).isZero();

    assertThat(Files.getAttribute(output, "fileKey")).isEqualTo(written);
    assertThat(job.manifest("source", "source_sha256", "camera", "dominant_color IS NULL"))
        .containsExactly(
            "a.jpg " + DigestUtils.sha256Hex(Images.named("a.jpg")) + " null false",
            "b.png " + DigestUtils.sha256Hex(Images.named("b.png")) + " null false");
    job.distributed = false;
    assertThat(job.run().sources()).isEqualTo(counts(0, 2, 0, 0));
  }

  @Test
  void smallImagesAreLookedAtAgainWhenTheLimitChanges() throws IOException {
    job.put("small.png", Images.of("png", 10, 10, 1));
    job.put("narrow.png", Images.of("png", 100, 20, 1));
    job.put("large.png", Images.of("png", 40, 40, 1));
    job.pictures = builder -> builder.minSide(16).maxAspect(3);
    job.dryRun = true;
    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 2, 0));
    job.dryRun = false;
    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 2, 0));
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 2, 0));
    assertThat(job.json("summary.json").get("left_out").asInt()).isEqualTo(2);
    assertThat(job.manifest("source", "status", "reason"))
        .containsExactly(
            "large.png ok null", "narrow.png left-out too-narrow", "small.png left-out too-small");

    job.pictures = builder -> {};
    assertThat(job.run().sources()).isEqualTo(counts(2, 1, 0, 0));
    job.pictures = builder -> builder.minSide(16);
    assertThat(job.run().sources()).isEqualTo(counts(0, 2, 1, 0));
    assertThat(job.outputs()).hasSize(3);
    job.prune = true;
    assertThat(job.run().outputs().pruned()).isEqualTo(1);
    assertThat(job.outputs()).containsExactly("8/large.png", "8/narrow.png");
  }

  @Test
  void aDryRunForeseesWhatAnotherFormatLeavesToPrune() throws IOException {
    job.putImages("a.jpg", "b.png");
    job.run();
    job.sizes = "8:format=png";
    job.prune = true;

    job.dryRun = true;
    assertThat(job.run().outputs().pruned()).isEqualTo(1);
    job.dryRun = false;
    assertThat(job.run().outputs().pruned()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void duplicatesAreSoughtAmongTheSourcesOfAllRuns(boolean distributed) throws IOException {
    byte[] original = Files.readAllBytes(Project.file("docs/samples/balloons.jpg"));
    job.put("old/original.jpg", original);
    job.put("old/other.jpg", Files.readAllBytes(Project.file("docs/samples/night.png")));
    job.pictures = builder -> builder.describe("phash");
    job.run();
    job.put("copy.jpg", Resampler.of("50%").resize(original).renditions().get(0).content());
    job.more = draft -> draft.duplicates = 6;
    job.distributed = distributed;

    RunSummary summary = job.run();

    assertThat(job.table("_mipmill/duplicates").drop("distance").collectAsList())
        .map(row -> row.mkString(" "))
        .containsExactlyInAnyOrder(
            "old/original.jpg old/original.jpg true", "copy.jpg old/original.jpg false");
    assertThat(summary.duplicates().largest().get(0).pictures())
        .extracting(RunSummary.Preview::source)
        .containsExactly("old/original.jpg", "copy.jpg");
  }
}
