package io.mipmill.job;

import static io.mipmill.job.Archives.image;
import static io.mipmill.job.Archives.tar;
import static io.mipmill.job.Archives.text;
import static io.mipmill.job.Job.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.mipmill.job.Archives.Member;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.WriteMode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What travels with an image into a shard, and archives as people really pack them. */
class CompanionsTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
    job.write = WriteMode.TAR;
  }

  private static List<String> names(Job job) throws IOException {
    return Archives.inShards(job).stream().map(Member::name).toList();
  }

  private static Member member(Job job, String suffix) throws IOException {
    return Archives.inShards(job).stream()
        .filter(m -> m.name().endsWith(suffix))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"FILES,false", "FILES,true", "ARCHIVES,false"})
  void labelsBesideALooseImageAreCarriedAndWatched(ReadMode read, boolean distributed)
      throws IOException {
    job.read = read;
    job.distributed = distributed;
    job.include = List.of("*.jpg");
    job.putImages("x/a.jpg", "b.jpg");
    job.put("x/a.txt", "a cat");
    job.put("x/a.JSON", "{}");
    job.put("a.cls", "of no image");
    job.run();
    assertThat(names(job))
        .containsExactlyInAnyOrder(
            "x/a_jpg.8.jpg",
            "x/a_jpg.json",
            "x/a_jpg.source.JSON",
            "x/a_jpg.txt",
            "b_jpg.8.jpg",
            "b_jpg.json");

    job.distributed = false;
    job.put("x/a.txt", "a tabby cat");
    assertThat(job.run().sources()).isEqualTo(counts(1, 1, 0, 0));
    assertThat(member(job, ".txt").text()).isEqualTo("a tabby cat");
  }

  @Test
  void theOriginalJsonSurvivesASecondResize() throws IOException {
    job.putImages("a.jpg");
    job.put("a.json", "{\"label\": 7}");
    job.run();
    Job again = new Job(job.out, folder.resolve("again"));
    again.read = ReadMode.ARCHIVES;
    again.write = WriteMode.TAR;
    again.run();

    assertThat(member(again, "_jpg.source.json").text()).isEqualTo("{\"label\": 7}");
  }

  @Test
  void aSampleStaysWholeUnderItsOwnNames() throws IOException {
    job.read = ReadMode.ARCHIVES;
    job.put(
        "one.tar",
        tar(
            text("s1.cls", "1"),
            image("s1.input.jpg"),
            image("s1.mask.png"),
            image("d/s1.jpg"),
            image("s2.jpg")));
    job.put("two.tar", tar(image("s1.jpg")));
    Job split = new Job(job.in, folder.resolve("split"));
    split.read = job.read;
    split.write = job.write;
    split.run();
    assertThat(split.notices).anyMatch(notice -> notice.contains("--samples webdataset"));

    job.more = draft -> draft.keepsSamples = true;
    assertThat(job.run().sources()).isEqualTo(counts(4, 0, 0, 0));
    assertThat(names(job))
        .hasSize(6)
        .containsSequence("s1.cls", "s1.input.jpg", "s1.mask.png")
        .contains("d/s1.jpg", "s2.jpg", "s1.jpg");
    assertThat(Images.extent(member(job, "mask.png").content())).isEqualTo("8x4");

    job.put(
        "one.tar",
        tar(text("s1.cls", "1"), image("s1.input.jpg"), image("s1.mask.png"), image("s2.jpg")));
    job.prune = true;
    assertThat(job.run().sources()).isEqualTo(counts(0, 3, 0, 0));
    assertThat(names(job))
        .containsExactlyInAnyOrder("s1.cls", "s1.input.jpg", "s1.mask.png", "s2.jpg", "s1.jpg");

    job.sizes = "8,4";
    job.run();
    assertThat(names(job))
        .hasSize(9)
        .containsSequence(
            "s1.cls", "s1.input.8.jpg", "s1.input.4.jpg", "s1.mask.8.png", "s1.mask.4.png");
  }

  @Test
  void archivesWithinArchivesAreReadToAStatedDepth() throws IOException {
    job.read = ReadMode.ARCHIVES;
    job.write = WriteMode.FILES;
    byte[] zip = Archives.zip(image("c.png"), new Member("3.tar", tar(image("d.png"))));
    job.put(
        "all.tar",
        tar(
            new Member("n1.tar", tar(image("a.jpg"))),
            new Member("n2.tgz", Archives.gzip(tar(image("b.jpg"), new Member("2.zip", zip))))));

    assertThat(job.run().sources().processed()).isEqualTo(4);
    assertThat(job.outputs())
        .containsExactly(
            "8/all.tar/n1.tar/a.jpg",
            "8/all.tar/n2.tgz/2.zip/3.tar/d.png",
            "8/all.tar/n2.tgz/2.zip/c.png",
            "8/all.tar/n2.tgz/b.jpg");
    assertThat(job.run().sources().unchanged()).isEqualTo(4);

    byte[] deep = tar(image("a.jpg"));
    for (int depth = 0; depth < 4; depth++) {
      deep = tar(new Member("in.tar", deep));
    }
    job.put("deep.tar", deep);
    byte[] cut = Arrays.copyOf(tar(image("a.jpg")), 600);
    job.put("cut.tar", tar(new Member("in.tar", cut), new Member("next.7z", cut)));
    job.run();
    assertThat(job.failureLines().toString()).contains("'in.tar'", "'next.7z'");
    assertThat(job.failures())
        .containsOnly(entry("deep.tar", "unsupported"), entry("cut.tar", "truncated"));
  }

  @ParameterizedTest
  @CsvSource({"shift_jis,写真/表示ソ.jpg", "gbk,照片/乗客.jpg"})
  void namesAreReadInTheEncodingThatIsGiven(String encoding, String name) throws IOException {
    job.read = ReadMode.ARCHIVES;
    job.write = WriteMode.TAR;
    job.put("a.zip", Archives.zip(Charset.forName(encoding), image(name)));
    job.run();
    assertThat(job.notices).anyMatch(notice -> notice.contains("--name-encoding"));

    job.more = draft -> draft.nameEncoding = encoding;
    job.prune = true;
    job.run();
    assertThat(job.manifest("source")).containsExactly("a.zip/" + name);
  }

  @Test
  void anImageWithoutAnImagesNameKeepsItsLabels() throws IOException {
    job.putImages("a.jpg", "b.jpg");
    Files.move(job.in.resolve("a.jpg"), job.in.resolve("9f3c"));
    Files.move(job.in.resolve("b.jpg"), job.in.resolve("b.dat"));
    job.put("9f3c.txt", "a cat");
    job.put("b.cls", "7");
    job.put("film.mp4", "no image");
    job.put("film.txt", "of no image");
    job.run();
    assertThat(names(job))
        .containsExactlyInAnyOrder(
            "9f3c.8.jpg", "9f3c.json", "9f3c.txt", "b_dat.8.jpg", "b_dat.json", "b_dat.cls");
    assertThat(job.run().sources().processed()).isZero();
  }
}
