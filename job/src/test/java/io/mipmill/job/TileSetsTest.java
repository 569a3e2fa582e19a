package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Outputs that are many files. */
class TileSetsTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() throws IOException {
    job = new Job(folder);
    job.sizes = "dzi:tile=16:overlap=0,iiif:tile=16,pyramid:tile=16,8";
    job.pictures = builder -> builder.options("iiif-base=https://example.org/iiif");
    job.put("a.png", Images.of("png", 33, 17, 1));
  }

  private List<String> deepZoom() throws IOException {
    return job.outputs().stream().filter(path -> path.startsWith("dzi/")).toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSetHasOneRowAndIsMadeAgainIfATileIsMissing(boolean distributed) throws IOException {
    assertThat(job.run().outputs().written()).isEqualTo(4);
    // 33x17 and 17x9 have six and two tiles, five smaller levels one each; and the descriptor.
    assertThat(deepZoom()).hasSize(6 + 2 + 5 + 1);
    assertThat(job.manifest("output"))
        .containsExactly("8/a.png", "dzi/a.png.dzi", "iiif/a.png/info.json", "pyramid/a.png.tif");
    List<String> all = job.outputs();

    job.distributed = distributed;
    Files.delete(job.out.resolve("dzi/a.png_files/6/2_1.png"));
    assertThat(job.run().outputs().written()).isEqualTo(1);
    assertThat(job.outputs()).isEqualTo(all);
    assertThat(job.notices).noneMatch(notice -> notice.contains("unknown origin"));
  }

  @Test
  void aSourceThatShrinksLeavesNoStaleTiles() throws IOException {
    job.run();
    Files.writeString(job.out.resolve("dzi/a.png_files/notes.txt"), "not mipmill's");
    job.put("a.png", Images.of("png", 9, 9, 2));
    job.run();

    Job fresh = new Job(job.in, folder.resolve("fresh"));
    fresh.sizes = job.sizes;
    fresh.pictures = job.pictures;
    fresh.run();
    Files.delete(job.out.resolve("dzi/a.png_files/notes.txt"));
    assertThat(job.outputs()).isEqualTo(fresh.outputs());
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
  }

  @Test
  void aSourceThatBreaksKeepsItsSetAndANewOneLeavesNone() throws IOException {
    job.run();
    List<String> all = job.outputs();
    byte[] tile = job.output("dzi/a.png_files/6/0_0.png");
    byte[] other = Images.of("png", 33, 400, 2);
    job.put("a.png", Arrays.copyOf(other, other.length * 3 / 4));
    job.put("b.png", Arrays.copyOf(other, other.length * 3 / 4));

    assertThat(job.run().sources()).isEqualTo(counts(0, 0, 0, 2));
    assertThat(job.outputs()).isEqualTo(all);
    assertThat(job.output("dzi/a.png_files/6/0_0.png")).isEqualTo(tile);
  }

  @Test
  void pruningRemovesTheWholeSet() throws IOException {
    job.putImages("b.png");
    job.run();
    Files.delete(job.in.resolve("a.png"));
    job.prune = true;

    assertThat(job.run().outputs().pruned()).isEqualTo(4);
    assertThat(job.outputs()).allMatch(path -> path.contains("b.png"));
    assertThat(job.out.resolve("dzi/a.png_files")).doesNotExist();
  }
}
