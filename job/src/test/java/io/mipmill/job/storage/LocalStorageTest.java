package io.mipmill.job.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.jna.Function;
import io.mipmill.job.storage.Retries.Purpose;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class LocalStorageTest extends StorageContract {
  private static final int NOBODY = 65534;

  @TempDir Path temporary;

  @Override
  Configuration configuration() {
    return new Configuration();
  }

  @Override
  String base() {
    return temporary.toString();
  }

  @Test
  void oneOfManyWritersWins() {
    assertThatOneOfManyWritersWins();
  }

  @Test
  void aPlaceHasOneSpellingEvenBeforeItExists() throws IOException {
    put("real/file", "");
    Files.createSymbolicLink(path("link"), Path.of("real"));
    Files.createSymbolicLink(path("ahead"), Path.of("link/new/../later"));
    Location real = LocalNames.toLocation(path("real").toRealPath());

    assertThat(storage.canonical(folder.resolve("link/file"))).isEqualTo(real.resolve("file"));
    assertThat(storage.canonical(folder.resolve("link/a/b"))).isEqualTo(real.resolve("a/b"));
    assertThat(storage.canonical(folder.resolve("ahead/a"))).isEqualTo(real.resolve("later/a"));
  }

  @Test
  void anOutputIsRecognisedHoweverManyFilesLieBesideItsBookkeeping() throws IOException {
    for (int output = 0; output < 4; output++) {
      put("in/" + output + "/_mipmill/state.json", "");
      for (int i = 0; i < 3_000; i++) {
        Files.createFile(path("in/" + output + "/" + output + "-" + i));
      }
    }

    for (int driverItems : new int[] {100, 0}) {
      assertThat(inputs(folder + "/in", driverItems, false))
          .containsExactly("4 out: 0, 1, 2 and others");
    }
    assertThat(inputs(folder + "/in/0", 100, false))
        .as("a folder that tasks share")
        .hasSize(3_000)
        .doesNotHaveDuplicates();
  }

  @Test
  void clashesBetweenFilesAndFoldersFailAlone() throws IOException {
    assertThatClashesFailAlone();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void namesKeepTheirBytesEvenIfTheyAreNotUtf8() throws IOException {
    Path in = Files.createDirectories(path("in"));
    // Latin-1, a cut sequence, a byte and its stand-in character, proper UTF-8, a colon.
    List<String> names = List.of("caf%E9", "%E6%97", "%80", "%EE%BE%80", "caf%C3%A9", "a:b");
    for (String name : names) {
      Files.writeString(Path.of(URI.create(in.toUri() + name)), name);
    }

    for (Entry file : storage.descendants(folder.resolve("in"), null).toList()) {
      String asInParquet = new String(file.location().name().getBytes(UTF_8), UTF_8);
      put("out/" + asInParquet, storage.read(file));
    }

    for (String name : names) {
      assertThat(Path.of(URI.create(path("out").toUri() + name))).hasContent(name);
    }
    assertThat(paths(storage.descendants(folder, null))).hasSize(12).contains("out/café");
  }

  @Test
  void followsLinksAndReportsWhatCannotBeRead() throws Exception {
    put("in/a/file", "");
    put("in/b/file", "");
    put("in/out/written", "");
    Files.createSymbolicLink(path("in/a/to-b"), Path.of("../b"));
    Files.createSymbolicLink(path("in/b/to-a"), Path.of("../a"));
    Files.createSymbolicLink(path("in/self"), Path.of("self"));
    Files.createSymbolicLink(path("in/dangling"), Path.of("nowhere"));
    Files.createSymbolicLink(path("in/to-out"), Path.of("out"));
    assertThat(new ProcessBuilder("mkfifo", path("in/pipe").toString()).start().waitFor()).isZero();

    Location in = folder.resolve("in");
    Map<String, Entry> listed =
        storage
            .descendants(in, in.resolve("out"))
            .collect(Collectors.toMap(entry -> in.relativize(entry.location()), entry -> entry));

    assertThat(listed.keySet())
        .filteredOn(name -> listed.get(name).kind() == Entry.Kind.FILE)
        .containsExactlyInAnyOrder("a/file", "b/file", "a/to-b/file", "b/to-a/file");
    assertThat(listed).hasSize(10);
    assertThat(listed.get("to-out").kind()).isEqualTo(Entry.Kind.SKIPPED_LINK);
    assertThat(listed.get("a/to-b/to-a").problem()).contains("symbolic link loop");
    assertThat(listed.get("b/to-a/to-b").problem()).contains("symbolic link loop");
    assertThat(listed.get("self").problem()).contains("Cannot follow the symbolic link");
    assertThat(listed.get("dangling").problem()).contains("no such file");
    assertThatThrownBy(() -> storage.read(listed.get("pipe")))
        .isInstanceOf(FileFault.class)
        .hasMessageContaining("not a regular file");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aDeniedSourceFailsAloneAndADeniedOutputFailsTheJob() throws IOException {
    Entry file = put("locked/file", "content");
    Files.setPosixFilePermissions(temporary, PosixFilePermissions.fromString("rwxrwxrwx"));
    for (Path open : List.of(path(""), path("tmp"))) {
      Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rwxrwxrwx"));
    }
    Files.setPosixFilePermissions(path("locked"), PosixFilePermissions.fromString("---------"));
    // Root gives up its rights over files, for this thread alone. For others this does nothing.
    Function setfsuid = Function.getFunction("c", "setfsuid");
    int before = setfsuid.invokeInt(new Object[] {NOBODY});
    List<Entry> listed;
    Throwable read;
    Throwable write;
    try {
      listed = storage.descendants(folder, null).toList();
      read = catchThrowable(() -> storage.read(file));
      write = catchThrowable(() -> put("locked/new", ""));
    } finally {
      setfsuid.invokeInt(new Object[] {before});
    }

    assertThat(listed)
        .extracting(Entry::problem)
        .containsExactly("Cannot list " + folder + "/locked: permission denied");
    assertThat(read)
        .isInstanceOfSatisfying(FileFault.class, fault -> assertThat(fault.isDenied()).isTrue());
    assertThat(write).isInstanceOf(StoreFault.class).hasMessageContaining("permission denied");
  }

  @Test
  void aWriteThatAnotherRunSweepsAwayIsRepeated() throws IOException {
    Location staging = folder.resolve("tmp");
    var store = new LocalStore();
    var attempts = new AtomicInteger();
    Store.Content sweptOnce =
        out -> {
          out.write('x');
          if (attempts.incrementAndGet() == 1) {
            storage.deleteTree(staging);
          }
        };

    new Retries(store, new Secrets(Map.of()), Duration.ZERO)
        .run(Purpose.WRITE, folder, () -> store.write(folder.resolve("file"), staging, sweptOnce));

    assertThat(attempts).hasValue(2);
    assertThat(path("file")).hasContent("x");
    assertThat(paths(storage.descendants(folder, null))).containsExactly("file");
  }

  @Test
  void aLongStreakOfUnreadableSourcesFailsTheJob() throws IOException {
    Entry good = put("good", "content");
    Entry gone = Entry.file(folder.resolve("gone"), 1, 0, "");
    for (int streak = 0; streak < 2; streak++) {
      storage.read(good);
      for (int i = 1; i < Retries.LONGEST_BAD_STREAK; i++) {
        assertThatThrownBy(() -> storage.read(gone)).isInstanceOf(FileFault.class);
      }
    }

    assertThatThrownBy(() -> storage.read(gone))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining("1000 sources in a row could not be read");
  }

  @Test
  void dotsAfterALinkMeanWhatTheyMeanToTheShell() throws IOException {
    Entry file = put("real/beside", "");
    Files.createSymbolicLink(path("link"), Files.createDirectory(path("real/inner")));

    assertThat(storage.locate(path("link") + "/../beside").path())
        .isEqualTo(LocalNames.toPath(file.location()).toRealPath().toString());
  }

  @Test
  void aFileUriIsUnescapedUnlessItExistsAsTyped() throws IOException {
    put("a%20b", "");

    assertThat(storage.locate(folder + "/a%20b").name()).isEqualTo("a%20b");
    assertThat(storage.locate(folder + "/c%20d").name()).isEqualTo("c d");
    assertThat(storage.locate(folder.path() + "/c%20d").name()).isEqualTo("c%20d");
  }

  private Path path(String relative) {
    return Path.of(folder.path(), relative);
  }
}
