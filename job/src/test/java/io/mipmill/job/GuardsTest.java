package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.core.result.Format;
import io.mipmill.job.settings.Limit;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.version.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run refuses to delete or overwrite, and what it says of itself. */
class GuardsTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
  }

  @ParameterizedTest
  @EnumSource(names = {"TAR", "PARQUET"})
  void shardsThatNoRecordNamesStay(WriteMode write) throws IOException {
    job.write = write;
    job.putImages("a.jpg");
    job.run();
    List<String> foreign = job.outputs();
    FileUtils.deleteDirectory(job.out.resolve("_mipmill").toFile());
    Files.delete(job.in.resolve("a.jpg"));
    job.putImages("b.jpg");
    job.prune = true;

    job.run();

    assertThat(job.outputs()).hasSize(2).containsAll(foreign);
    assertThat(job.notices).anyMatch(notice -> notice.contains("1 file of unknown origin"));
  }

  @Test
  void aPictureThatSomeoneReplacedIsNotPruned() throws IOException {
    job.putImages("a.jpg", "b.jpg");
    job.run();
    Files.writeString(job.out.resolve("8/a.jpg"), "retouched");
    Files.delete(job.in.resolve("a.jpg"));
    job.prune = true;

    assertThat(job.run().outputs().pruned()).isZero();
    assertThat(job.out.resolve("8/a.jpg")).hasContent("retouched");
  }

  @ParameterizedTest
  @ValueSource(strings = {".DS_Store", "NOT_MOUNTED", "empty.jpg", "text.png"})
  void aStrayFileDoesNotPassForTheInput(String stray) throws IOException {
    job.putImages("a.jpg");
    job.run();
    Files.delete(job.in.resolve("a.jpg"));
    job.put(stray, stray.endsWith(".jpg") ? "" : "text");
    job.prune = true;

    assertThatThrownBy(job::run).hasMessageContainingAll("Refusing to prune", "has no image");
    assertThat(job.outputs()).containsExactly("8/a.jpg");
    assertThat(job.json("status.json").get("state").asText()).isEqualTo("failed");
    assertThat(job.json("status.json").get("exit_code").asInt()).isEqualTo(1);
  }

  @Test
  void imagesWithoutAnExtensionMayBePruned() throws IOException {
    job.put("a", Images.named("a.jpg"));
    job.put("b", Images.named("b.jpg"));
    job.run();
    Files.delete(job.in.resolve("a"));
    job.prune = true;

    assertThat(job.run().outputs().pruned()).isEqualTo(1);
  }

  @Test
  void aForgottenReadPrunesNothingEvenAfterARunWithoutIt() throws IOException {
    job.putImages("loose.jpg");
    job.put("pack.tar", Archives.tar(new Archives.Member("a.jpg", Images.named("a.jpg"))));
    job.read = ReadMode.ARCHIVES;
    job.run();
    job.read = ReadMode.FILES;
    job.run();
    job.prune = true;

    assertThatThrownBy(job::run).hasMessageContaining("were made with --read archives");
    assertThat(job.outputs()).containsExactly("8/loose.jpg", "8/pack.tar/a.jpg");
    job.read = ReadMode.ARCHIVES;
    assertThat(job.run().outputs().pruned()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"FILES,1,2", "TAR,49%,50%"})
  void aLargerPruneThanAllowedIsRefused(WriteMode write, String tooLow, String enough)
      throws IOException {
    job.write = write;
    job.putImages("a.jpg", "b.jpg", "c.jpg", "d.jpg");
    job.run();
    List<String> before = job.outputs();
    Files.delete(job.in.resolve("a.jpg"));
    Files.delete(job.in.resolve("b.jpg"));
    job.putImages("e.jpg", "f.jpg");
    job.prune = true;

    job.more = draft -> draft.maxPrune = Limit.parse("max-prune", tooLow);
    assertThatThrownBy(job::run).hasMessageContaining("Refusing to prune 2 of 4 pictures");
    assertThat(job.outputs()).isEqualTo(before);
    job.more = draft -> draft.maxPrune = Limit.parse("max-prune", enough);
    assertThat(job.run().outputs().pruned()).isEqualTo(2);
  }

  @Test
  void aDryRunCountsWhatLeavesTheShards() throws IOException {
    job.write = WriteMode.TAR;
    job.putImages("a.jpg", "b.jpg", "c.jpg");
    job.run();
    Files.delete(job.in.resolve("a.jpg"));
    job.put("b.jpg", Images.of("jpg", 8, 8, 1));
    job.prune = true;

    job.dryRun = true;
    assertThat(job.run().outputs()).extracting("pruned", "replaced").containsExactly(1L, 1L);
    job.dryRun = false;
    assertThat(job.run().outputs()).extracting("pruned", "replaced").containsExactly(1L, 1L);
  }

  @Test
  void aMissingRecordIsAnErrorAndItsRemedyWorks() throws IOException {
    job.write = WriteMode.TAR;
    job.putImages("a.jpg");
    job.run();
    List<String> shards = job.outputs();
    FileUtils.cleanDirectory(job.out.resolve("_mipmill/records").toFile());

    assertThatThrownBy(job::run).hasMessageContainingAll("is missing", "_mipmill/commits");
    FileUtils.deleteDirectory(job.out.resolve("_mipmill/commits").toFile());
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    assertThat(job.outputs()).isEqualTo(shards);
  }

  @Test
  void aLostManifestIsPublishedAgain() throws IOException {
    job.putImages("a.jpg");
    job.run();
    FileUtils.deleteDirectory(job.out.resolve("_mipmill/manifest").toFile());

    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    assertThat(job.manifest("source")).containsExactly("a.jpg");
  }

  @ParameterizedTest
  @CsvSource({"8,false", "8/sub,false", "8/sub,true"})
  void aLinkInTheOutputDoesNotLeadToOverwrittenSources(String link, boolean distributed)
      throws IOException {
    job.distributed = distributed;
    job.putImages("sub/a.jpg", "sub/b.jpg");
    Files.createDirectories(job.out.resolve(link).getParent());
    Files.createSymbolicLink(
        job.out.resolve(link), job.in.resolve(link.substring(1).replace("/", "")));

    assertThatThrownBy(job::run).hasMessageContaining("would be overwritten");
    assertThat(job.in.resolve("sub/a.jpg")).hasBinaryContent(Images.named("sub/a.jpg"));
  }

  @Test
  void aListDoesNotLeadToOverwrittenSources() throws IOException {
    job = new Job(folder.resolve("out/8"), folder.resolve("out"));
    job.putImages("a.jpg");
    Path lists = Files.createDirectories(folder.resolve("lists"));
    Files.createSymbolicLink(lists.resolve("a.jpg"), job.in.resolve("a.jpg"));
    job.inputs = List.of(Files.writeString(lists.resolve("list.txt"), "a.jpg\n"));
    job.read = ReadMode.LIST;

    assertThatThrownBy(job::run).hasMessageContaining("would be overwritten");
    assertThat(job.in.resolve("a.jpg")).hasBinaryContent(Images.named("a.jpg"));
  }

  @Test
  void twoOutputsInOneInputLeaveEachOtherOut() throws IOException {
    job = new Job(folder, folder.resolve("one"));
    Job other = new Job(folder, folder.resolve("two"));
    job.putImages("a.jpg");
    job.run();

    assertThat(other.run().sources()).isEqualTo(counts(1, 0, 0, 0));
    assertThat(other.notices).anyMatch(notice -> notice.contains("another mipmill command: one"));
  }

  @Test
  void whatLiesInAFolderThatIsLeftOutIsNotGone() throws IOException {
    job.putImages("a.jpg", "x/@eaDir/b.jpg");
    job.more = draft -> draft.systemFolders = true;
    job.run();
    job.more = draft -> {};
    job.prune = true;

    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    assertThat(job.outputs()).containsExactly("8/a.jpg", "8/x/@eaDir/b.jpg");
    assertThat(job.notices).anyMatch(notice -> notice.contains("--system-folders"));
  }

  @Test
  void aLinkToTheInputIsTheSameInput() throws IOException {
    job.putImages("a.jpg", "b.jpg");
    job.run();
    Files.delete(job.in.resolve("b.jpg"));
    job.inputs = List.of(Files.createSymbolicLink(folder.resolve("link"), job.in), job.in);
    job.prune = true;

    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    assertThat(job.outputs()).containsExactly("8/a.jpg");
  }

  @ParameterizedTest
  @EnumSource(names = {"FILES", "TAR"})
  void aCopyAdoptsTheOutputsOfItsOriginal(WriteMode write) throws IOException {
    job.write = write;
    job.putImages("same.jpg", "gone.jpg", "edited.bmp");
    job.run();
    Job copy = new Job(folder.resolve("copy"), job.out);
    copy.write = write;
    copy.putImages("same.jpg");
    byte[] edited = Images.named("edited.bmp");
    edited[edited.length - 1] ^= 1;
    copy.put("edited.bmp", edited);
    copy.run();
    assertThat(copy.failureLines().get(0).get("message").asText()).contains("--moved-from");

    copy.more = draft -> draft.movedFrom.add(job.in.toString());
    assertThat(copy.run().sources()).isEqualTo(counts(1, 1, 0, 0));
    copy.more = draft -> {};
    copy.prune = true;
    RunSummary last = copy.run();
    assertThat(last.sources()).isEqualTo(counts(0, 2, 0, 0));
    assertThat(last.outputs().pruned()).isEqualTo(1);
  }

  @Test
  void aMovedInputIsNotDoneAgain() throws IOException {
    job.putImages("a.jpg");
    job.run();
    job.inputs = List.of(Files.move(job.in, folder.resolve("moved")));
    job.more = draft -> draft.movedFrom.add(job.in.toString());

    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    assertThat(job.manifest("source_uri")).containsExactly("file:" + folder + "/moved/a.jpg");
  }

  @Test
  void theStatusFollowsTheRun() throws IOException {
    job.putImages("a.jpg");
    job.put("bad.jpg", "");
    List<String> seen = new ArrayList<>();
    job.onProgress =
        progress -> {
          if (progress.stage().equals("compare")) {
            assertThatCode(() -> seen.add(job.json("status.json").get("state").asText()))
                .doesNotThrowAnyException();
          }
        };
    job.run();
    assertThat(seen).containsExactly("running");
    assertThat(job.json("status.json").get("state").asText()).isEqualTo("done");
    assertThat(job.json("status.json").get("exit_code").asInt()).isEqualTo(3);

    FileUtils.deleteDirectory(job.in.toFile());
    assertThatThrownBy(job::run).hasMessageContaining("does not exist");
    assertThat(job.json("status.json").get("state").asText()).isEqualTo("failed");
    assertThat(job.json("status.json").get("message").asText()).contains("does not exist");
  }

  @Test
  void theSourcesOfOneFormatAreRedoneOnRequest() throws IOException {
    job.putImages("a.jpg", "b.png");
    job.run();
    job.more = draft -> draft.redo.add(Format.PNG);

    assertThat(job.run().formats()).containsOnlyKeys(Format.PNG);
    assertThat(job.manifest("release")).containsOnly(Version.current());
  }

  @Test
  void aSizeFolderThatLinksToAFolderAboveTheOutputIsRefused() throws IOException {
    job = new Job(job.in, job.in.resolve("out"));
    job.putImages("a.jpg");
    Files.createSymbolicLink(Files.createDirectories(job.out).resolve("8"), job.in);

    assertThatThrownBy(job::run).hasMessageContaining("would be overwritten");
    assertThat(job.in.resolve("a.jpg")).hasBinaryContent(Images.named("a.jpg"));
  }

  @Test
  void anImageThatIsExcludedDoesNotPassForTheInput() throws IOException {
    job.putImages("a.jpg", "logo.png");
    job.exclude = List.of("logo.png");
    job.run();
    Files.delete(job.in.resolve("a.jpg"));
    job.prune = true;

    assertThatThrownBy(job::run).hasMessageContaining("has no image");
  }

  @Test
  void aSourceThatLinksIntoTheOutputIsNamedAndNotTakenForGone() throws IOException {
    job.putImages("a.jpg", "b.jpg");
    job.run();
    Files.delete(job.in.resolve("a.jpg"));
    Files.createSymbolicLink(job.in.resolve("a.jpg"), job.out.resolve("8/a.jpg"));
    job.prune = true;

    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    assertThat(job.outputs()).containsExactly("8/a.jpg", "8/b.jpg");
    assertThat(job.notices)
        .contains("Left out what these links lead to, since it is in the output: a.jpg.");
  }
}
