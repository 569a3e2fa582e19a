package io.mipmill.job.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/** What holds on every store. */
abstract class StorageContract {
  static final List<String> AWKWARD_NAMES =
      List.of(
          "[]{}*?", "a b", "a%20b", "100%", "a+b", "a#b", "a\\b", "a\nb", "_a", ".a", "日本語", "é😀");

  Storage storage;
  Location folder;

  abstract Configuration configuration();

  /** A path or URI below which tests may write. */
  abstract String base();

  @BeforeEach
  void connect(TestInfo test) throws IOException {
    Storage plain = Storage.of(configuration());
    folder = plain.locate(base() + "/" + test.getTestMethod().orElseThrow().getName());
    storage = SerializationUtils.roundtrip(plain.stagingIn(folder.resolve("tmp")));
  }

  @Test
  void putReplacesTheOldFileAndLeavesNothingElse() throws IOException {
    put("a/b/c", "first");
    Entry file = put("a/b/c", "second one");

    assertThat(storage.read(file)).asString(UTF_8).isEqualTo("second one");
    assertThat(storage.head(file, 3)).asString(UTF_8).isEqualTo("sec");
    assertThat(storage.head(file, 99)).asString(UTF_8).isEqualTo("second one");
    assertThat(storage.descendants(folder, null)).extracting(Entry::length).containsExactly(10L);
  }

  @Test
  void putIfAbsentNeverReplacesAndKnowsItsOwnBytes() throws IOException {
    Location file = folder.resolve("a/commit");

    assertThat(storage.putIfAbsent(file, "mine".getBytes(UTF_8))).isTrue();
    assertThat(storage.putIfAbsent(file, "your".getBytes(UTF_8))).isFalse();
    assertThat(storage.putIfAbsent(file, "mine".getBytes(UTF_8))).isTrue();

    assertThat(storage.read(storage.stat(file).orElseThrow())).asString(UTF_8).isEqualTo("mine");
    assertThat(paths(storage.descendants(folder, null))).containsExactly("a/commit");
  }

  @Test
  void otherOutputsAndSystemFoldersAreLeftOutHoweverTheListingIsCut() throws IOException {
    for (String name :
        List.of(
            "a.jpg",
            "_mipmill/state.json",
            ".hidden/#recycle",
            "2026/b.jpg",
            "2026/@eaDir/b.jpg/small.jpg",
            "2026/thumbs/256/b.jpg",
            "2026/thumbs/256/@eaDir/c.jpg",
            "2026/thumbs/_mipmill/state.json",
            "2026/thumbs/z/b.jpg",
            "2026/thumbs2/d.jpg",
            "out/_mipmill/state.json")) {
      put(name, "");
    }
    List<String> kept = List.of("a.jpg", ".hidden/#recycle", "2026/b.jpg", "2026/thumbs2/d.jpg");

    for (String input : List.of("", "/*")) {
      for (int driverItems : new int[] {100, 0}) {
        assertThat(inputs(folder + input, driverItems, false))
            .containsAll(kept)
            .containsOnlyOnce("1 out: @eaDir", "1 out: 2026/thumbs")
            .hasSize(6);
      }
    }
    assertThat(inputs(folder.toString(), 100, true))
        .contains("2026/@eaDir/b.jpg/small.jpg", "1 out: 2026/thumbs")
        .hasSize(6);
    assertThat(inputs(folder + "/2026/thumbs", 0, false))
        .containsExactly("1 out: @eaDir", "256/b.jpg", "z/b.jpg");
  }

  /** The paths that a job would find, and the folders that it would leave out. */
  List<String> inputs(String input, int driverItems, boolean systemFolders) throws IOException {
    var cluster = new Cluster(TestSpark.session(), driverItems);
    List<InputRoot> roots = List.of(InputRoot.find(storage, input));
    Tree tree = Tree.ofInputs(cluster, storage, roots, folder.resolve("out"), systemFolders);
    try (Listing listing = tree.list(item -> true)) {
      // From a notice, just how many folders it counts and which it names.
      Stream<String> leftOut =
          listing.leftOut().notices().stream()
              .map(
                  notice ->
                      notice.replaceFirst("Left out (\\d+) .*?: (.*?)\\.( .*)?$", "$1 out: $2"));
      Stream<String> paths = listing.items().collect().stream().map(Item::path);
      return Stream.concat(paths, leftOut).sorted().toList();
    }
  }

  @Test
  void everyNameComesBackFromAListingAndCanBeRead() throws IOException {
    for (String name : AWKWARD_NAMES) {
      put(name + "/" + name, name);
    }

    List<Entry> listed = storage.descendants(folder, null).toList();

    assertThat(listed).hasSameSizeAs(AWKWARD_NAMES);
    for (Entry file : listed) {
      String name = new String(storage.read(file), UTF_8);
      assertThat(Location.parse(file.location().toString()))
          .isEqualTo(folder.resolve(name + "/" + name));
    }
  }

  @Test
  void listsOneLevelOrAllAndLeavesOutTheSkippedFolder() throws IOException {
    for (String name : List.of("top", "in/deep/file", "out/file", "outer/file")) {
      put(name, "");
    }
    Location skip = folder.resolve("out");
    storage.deleteTree(folder.resolve("tmp"));

    assertThat(paths(storage.children(folder, skip))).containsExactly("in", "outer", "top");
    assertThat(paths(storage.descendants(folder, skip)))
        .containsExactly("in/deep/file", "outer/file", "top");
    assertThat(paths(storage.descendants(folder.resolve("in"), folder)))
        .as("an input inside the output")
        .containsExactly("in/deep/file");
    assertThat(storage.descendants(folder.resolve("missing"), null)).isEmpty();
    assertThat(storage.children(folder.resolve("missing"))).isEmpty();
  }

  @Test
  void aStreamAppearsOnlyWhenCommitted() throws IOException {
    Entry old = put("file", "old");
    try (PendingFile abandoned = storage.create(old.location())) {
      abandoned.write(noise(300_000));
    }
    assertThat(storage.read(old)).asString(UTF_8).isEqualTo("old");
    assertThat(paths(storage.descendants(folder, null))).containsExactly("file");

    try (PendingFile file = storage.create(old.location())) {
      file.write(noise(300_000));
      assertThat(storage.read(old)).asString(UTF_8).isEqualTo("old");
      file.commit();
    }
    try (InputStream in = storage.open(storage.stat(old.location()).orElseThrow())) {
      assertThat(in.readAllBytes()).isEqualTo(noise(300_000));
    }
  }

  @Test
  void channelsSeekBothWays() throws IOException {
    byte[] bytes = noise(700_000);
    Entry file = put("file", bytes);
    for (SeekableByteChannel channel : List.of(storage.channel(file), storage.spooled(file))) {
      try (channel) {
        for (int position : new int[] {699_990, 5, 400_000}) {
          ByteBuffer part = ByteBuffer.allocate(10);
          channel.position(position);
          while (part.hasRemaining()) {
            assertThat(channel.read(part)).isPositive();
          }
          assertThat(part.array()).isEqualTo(Arrays.copyOfRange(bytes, position, position + 10));
        }
        assertThat(channel.position(channel.size()).read(ByteBuffer.allocate(1))).isEqualTo(-1);
      }
    }
  }

  @Test
  void aFileThatVanishedOrShrankFailsAlone() throws IOException {
    Entry gone = put("gone", "content");
    storage.delete(gone.location());
    storage.delete(gone.location());
    Entry shrunk = put("shrunk", "long content");
    Entry now = put("shrunk", "short");

    assertThatThrownBy(() -> storage.read(gone))
        .isInstanceOf(FileFault.class)
        .hasMessageStartingWith("Cannot read " + gone.location());
    assertThatThrownBy(() -> storage.read(shrunk))
        .isInstanceOf(FileFault.class)
        .hasMessageContaining("changed while it was being read");
    assertThat(storage.read(now)).asString(UTF_8).isEqualTo("short");
  }

  @Test
  void aNameTooLongFailsAlone() throws IOException {
    assertThatThrownBy(() -> put("x".repeat(1100), "content"))
        .isInstanceOf(FileFault.class)
        .hasMessageStartingWith("Cannot write " + folder);
    assertThat(storage.descendants(folder, null)).isEmpty();
  }

  @Test
  void anInputIsAGlobOnlyIfNothingHasItsName() throws IOException {
    put("[x]/a.jpg", "");
    put("[x]/*.png", "content");

    InputRoot literal = InputRoot.find(storage, folder + "/[x]/*.png");
    InputRoot glob = InputRoot.find(storage, folder + "/[x]/*.jpg");

    assertThat(literal.glob()).isNull();
    assertThat(literal.entry().kind()).isEqualTo(Entry.Kind.FILE);
    assertThat(List.of(literal.base(), glob.base())).containsOnly(folder.resolve("[x]"));
    assertThat(Stream.of("a.jpg", "*.png").filter(glob::selects)).containsExactly("a.jpg");
    assertThatThrownBy(() -> InputRoot.find(storage, folder + "/[x]/nothing"))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining("/[x]/nothing does not exist");
  }

  @Test
  void deletesAFolderOnlyIfAskedOrEmpty() throws IOException {
    put("a/b/file", "");

    assertThat(storage.deleteIfEmpty(folder.resolve("a/b"))).isFalse();
    assertThat(storage.deleteIfEmpty(folder.resolve("a/b/file"))).isFalse();
    storage.deleteTree(folder.resolve("a"));

    assertThat(storage.stat(folder.resolve("a"))).isEmpty();
  }

  Entry put(String path, String content) throws IOException {
    return put(path, content.getBytes(UTF_8));
  }

  Entry put(String path, byte[] content) throws IOException {
    storage.put(folder.resolve(path), content);
    return storage.stat(folder.resolve(path)).orElseThrow();
  }

  List<String> paths(Stream<Entry> listing) {
    try (listing) {
      return listing.map(entry -> folder.relativize(entry.location())).sorted().toList();
    }
  }

  /** For stores that can refuse the second of two writers. */
  void assertThatOneOfManyWritersWins() {
    for (int round = 0; round < 5; round++) {
      Location file = folder.resolve("commit-" + round);
      var start = new Phaser(8);
      List<CompletableFuture<Boolean>> writers = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        byte[] bytes = noise(100 + i);
        writers.add(
            CompletableFuture.supplyAsync(
                () -> race(start, file, bytes), task -> new Thread(task).start()));
      }
      assertThat(writers.stream().map(CompletableFuture::join)).containsOnlyOnce(true);
    }
  }

  private boolean race(Phaser start, Location file, byte[] bytes) {
    start.arriveAndAwaitAdvance();
    try {
      return storage.putIfAbsent(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** For stores with real folders. */
  void assertThatClashesFailAlone() throws IOException {
    put("folder/file", "");
    for (String clash : List.of("folder", "folder/file/below", "folder/file/far/below")) {
      assertThatThrownBy(() -> put(clash, "content"))
          .isInstanceOf(FileFault.class)
          .hasMessageStartingWith("Cannot write " + folder.resolve(clash));
    }
    put("n".repeat(255), "");
    assertThat(paths(storage.descendants(folder, null)))
        .containsExactly("folder/file", "n".repeat(255));
  }

  static byte[] noise(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }
}
