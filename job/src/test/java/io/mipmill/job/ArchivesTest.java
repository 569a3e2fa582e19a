package io.mipmill.job;

import static io.mipmill.job.Archives.gzip;
import static io.mipmill.job.Archives.image;
import static io.mipmill.job.Archives.tar;
import static io.mipmill.job.Archives.text;
import static io.mipmill.job.Archives.zip;
import static io.mipmill.job.Job.counts;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.compress.archivers.tar.TarConstants.LF_LINK;
import static org.apache.commons.compress.archivers.tar.TarConstants.LF_SYMLINK;
import static org.apache.commons.lang3.ArrayUtils.addAll;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Outcome;
import io.mipmill.job.Archives.Member;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.WriteMode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchivesTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
    job.read = ReadMode.ARCHIVES;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void membersOfEveryKindOfArchiveGiveWhatLooseFilesGive(boolean distributed) throws IOException {
    String longName = "d/" + "long".repeat(40) + ".png";
    Member[] members = {
      image("./a.jpg"), image(longName), text("a.txt", "caption"), text("__MACOSX/._a.jpg", "x")
    };
    job.distributed = distributed;
    job.put("t.tar", tar(members));
    job.put("x/t.tar.gz", gzip(tar(members)));
    job.put("z.zip", zip(members));
    job.put("loose.jpg", members[0].content());
    job.put("notes.txt.gz", gzip(new byte[2000]));

    assertThat(job.run().sources()).isEqualTo(counts(7, 0, 7, 0));
    for (String archive : List.of("t.tar", "x/t.tar.gz", "z.zip")) {
      assertThat(job.output("8/" + archive + "/a.jpg")).isEqualTo(job.output("8/loose.jpg"));
      assertThat(Images.extent(job.output("8/" + archive + "/" + longName))).isEqualTo("8x4");
    }
    assertThat(job.run().sources()).isEqualTo(counts(0, 7, 7, 0));
  }

  @Test
  void paddingJoinedStreamsAndAPreambleAreNoDamage() throws IOException {
    byte[] tar = tar(image("a.jpg"), image("b.jpg"));
    job.put("padded.tgz", Arrays.copyOf(gzip(tar), 10_240));
    job.put(
        "joined.tgz",
        addAll(gzip(Arrays.copyOf(tar, 700)), gzip(Arrays.copyOfRange(tar, 700, tar.length))));
    job.put("self-extracting.zip", addAll("#!/bin/sh\n".getBytes(UTF_8), zip(image("a.jpg"))));
    assertThat(job.run().sources()).isEqualTo(counts(5, 0, 0, 0));
  }

  @Test
  void namesKeepTheirLettersInAnyEncoding() throws IOException {
    String pax = "é".repeat(60) + ".jpg";
    job.write = WriteMode.PARQUET;
    job.put("new.tar", tar(image("café.jpg"), image("写真.jpg"), image(pax), image("写" + pax)));
    job.put("old.tar", tar(ISO_8859_1, image("café.jpg"), image("cafè.jpg")));
    job.put("old.zip", zip(Charset.forName("IBM437"), image("d\\café.jpg")));
    job.run();
    assertThat(job.manifest("source"))
        .containsExactlyInAnyOrder(
            "new.tar/café.jpg",
            "new.tar/写真.jpg",
            "new.tar/" + pax,
            "new.tar/写" + pax,
            "old.tar/café.jpg",
            "old.tar/cafè.jpg",
            "old.zip/d/café.jpg");
  }

  @Test
  void aHardLinkIsItsTargetAndASymbolicLinkIsReported() throws IOException {
    byte[] links = addAll(link("hard.jpg", LF_LINK), link("soft.jpg", LF_SYMLINK));
    job.put("t.tar", addAll(tar(image("./a.jpg")), addAll(links, new byte[1024])));
    job.run();
    assertThat(job.output("8/t.tar/hard.jpg")).isEqualTo(job.output("8/t.tar/a.jpg"));
    assertThat(job.failures()).containsOnly(entry("t.tar/soft.jpg", "unsupported"));
  }

  private static byte[] link(String name, byte kind) {
    var entry = new TarArchiveEntry(name, kind);
    entry.setLinkName("a.jpg");
    byte[] header = new byte[512];
    entry.writeEntryHeader(header);
    return header;
  }

  @Test
  void namesThatLeaveTheFolderOrComeTwiceFail() throws IOException {
    Member second = new Member("a.jpg", Images.of("jpg", 8, 8, 1));
    job.put("t.tar", tar(image("../../up.jpg"), image("/root.jpg"), image("a.jpg"), second));

    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 0, 3));
    assertThat(job.failures())
        .containsOnly(
            entry("t.tar/../../up.jpg", "unsafe-path"),
            entry("t.tar//root.jpg", "unsafe-path"),
            entry("t.tar/a.jpg", "name-collision"));
    assertThat(job.outputs()).containsExactly("8/t.tar/a.jpg");
    assertThat(Images.extent(job.output("8/t.tar/a.jpg"))).isEqualTo("8x4");
  }

  @Test
  void aMemberThatInflatesPastTheLimitFailsWhateverItClaims() throws IOException {
    job.maxBytes = 100_000;
    byte[] bomb = zip(new Member("bomb.jpg", new byte[1 << 20]), image("a.jpg"));
    job.put("honest.zip", bomb);
    int directory = new String(bomb, ISO_8859_1).indexOf("PK\1\2");
    ByteBuffer.wrap(bomb).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, 1000);
    job.put("lying.zip", bomb);

    assertThat(job.run().sources()).isEqualTo(counts(2, 0, 0, 2));
    assertThat(job.failures())
        .containsOnly(
            entry("honest.zip/bomb.jpg", "too-large"), entry("lying.zip/bomb.jpg", "too-large"));
    Outcome inCore =
        Resampler.builder().sizes("8").maxBytes(job.maxBytes).build().resize(new byte[1 << 20]);
    assertThat(job.failureLines())
        .extracting(line -> line.get("message").asText())
        .contains(((Outcome.Failed) inCore).message());
  }

  @Test
  void aDamagedArchiveKeepsItsGoodMembersAndIsReported() throws IOException {
    Member[] members = {image("a.png"), image("b.png"), image("c.png")};
    byte[] tar = tar(members);
    int second = new String(tar, ISO_8859_1).indexOf("b.png");
    job.put("cut.tar", Arrays.copyOf(tar, second + 700));
    job.put("cut-between.tar", Arrays.copyOf(tar, second));
    job.put("cut.tgz", Arrays.copyOf(gzip(tar), gzip(tar).length / 2));
    job.put("cut.zip", Arrays.copyOf(zip(members), zip(members).length / 2));
    tar[second + 124] = 'x';
    job.put("header.tar", tar);
    byte[] flipped = zip(members);
    flipped[flipped.length / 2] ^= 1;
    job.put("flipped.zip", flipped);
    job.put("empty.zip", "");
    job.put("page.tar", "<html>404</html>".repeat(100));
    job.put("other.7z", "7z");

    job.run();

    assertThat(job.failures())
        .containsOnly(
            entry("cut.tar", "truncated"),
            entry("cut-between.tar", "truncated"),
            entry("cut.tgz", "truncated"),
            entry("cut.zip", "truncated"),
            entry("header.tar", "corrupt"),
            entry("flipped.zip/b.png", "corrupt"),
            entry("empty.zip", "empty"),
            entry("page.tar", "corrupt"),
            entry("other.7z", "unsupported"));
    assertThat(job.outputs())
        .containsExactlyInAnyOrder(
            "8/cut.tar/a.png",
            "8/cut-between.tar/a.png",
            "8/cut.tgz/a.png",
            "8/cut.zip/a.png",
            "8/header.tar/a.png",
            "8/header.tar/c.png",
            "8/flipped.zip/a.png",
            "8/flipped.zip/c.png");
  }

  @Test
  void onlyTheChangedMembersOfAChangedArchiveAreDone() throws IOException {
    job.put("t.tar", tar(image("same.jpg"), image("changed.jpg"), image("gone.jpg")));
    job.run();
    Member changed = new Member("changed.jpg", Images.of("jpg", 8, 8, 1));
    job.put("t.tar", tar(image("new.jpg"), changed, image("same.jpg")));
    job.prune = true;

    assertThat(job.run().sources()).isEqualTo(counts(2, 1, 0, 0));
    assertThat(job.outputs())
        .containsExactly("8/t.tar/changed.jpg", "8/t.tar/new.jpg", "8/t.tar/same.jpg");
  }

  @Test
  void anUnchangedArchiveIsNotOpenedAgain() throws IOException {
    Path archive = job.put("t.tar", tar(image("a.jpg")));
    job.run();
    FileTime time = Files.getLastModifiedTime(archive);
    Files.write(archive, new byte[(int) Files.size(archive)]);
    Files.setLastModifiedTime(archive, time);
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
  }

  @Test
  void aMemberTooLongForTheHeapIsReadFromDisk() throws IOException {
    byte[] padded = Arrays.copyOf(Images.named("a.jpg"), 33 << 20);
    job.put("t.tgz", gzip(tar(new Member("a.jpg", padded), image("b.jpg"))));
    job.put("loose.jpg", padded);
    assertThat(job.run().sources()).isEqualTo(counts(3, 0, 0, 0));
    assertThat(job.output("8/t.tgz/a.jpg")).isEqualTo(job.output("8/loose.jpg"));
  }

  @Test
  void captionsTravelWithTheirImagesWhereverTheyLie() throws IOException {
    job.write = WriteMode.TAR;
    job.put("t.tgz", labelled("a cat"));
    job.run();
    job.put("t.tgz", labelled("a tiger"));
    assertThat(job.run().sources()).isEqualTo(counts(1, 2, 4, 0));

    assertThat(Archives.inShards(job))
        .filteredOn(member -> !member.name().matches(".*_jpg\\.(8\\.jpg|json)"))
        .extracting(member -> member.name() + " " + member.text())
        .containsExactlyInAnyOrder(
            "t.tgz/1_jpg.txt a tiger",
            "t.tgz/1_jpg.source.json {\"id\":1}",
            "t.tgz/2_jpg.cls 7",
            "t.tgz/3%2Eleft_jpg.txt a pair");
  }

  private static byte[] labelled(String caption) throws IOException {
    return gzip(
        tar(
            text("2.cls", "7"),
            image("1.jpg"),
            image("2.jpg"),
            text("1.txt", caption),
            image("3.left.jpg"),
            text("3.txt", "a pair"),
            text("1.json", "{\"id\":1}")));
  }
}
