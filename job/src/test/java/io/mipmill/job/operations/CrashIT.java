package io.mipmill.job.operations;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.Mipmill;
import io.mipmill.job.testing.Run;
import io.mipmill.job.testing.Running;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs that are killed or overtaken, held against an undisturbed one. */
@Tag("slow")
class CrashIT {
  private static final int SOURCES = 160;

  private static Path photos;
  private static Map<String, String> expected;
  private static long expectedBytes;

  @TempDir Path folder;

  @BeforeAll
  static void runUndisturbed(@TempDir Path folder) throws IOException {
    photos = Corpus.mixed(folder.resolve("photos"), SOURCES);
    var output = new Output(folder.resolve("out"));
    command(output).run().assertExit(0);
    expected = output.checksums();
    expectedBytes = storedBytes(output);
    assertThat(expected).hasSize(SOURCES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "tar", "parquet"})
  void theSameCommandFinishesWhatAKilledDriverLeft(String write) throws IOException {
    var output = new Output(folder);
    Mipmill command = command(output, write);
    try (Running first = command.start()) {
      first.until("most of the work", () -> storedBytes(output) > 0.7 * expectedBytes);
      first.kill();
    }
    assertThat(folder.resolve("_mipmill/summary.json")).as("killed in time").doesNotExist();
    assertThat(expected.values()).containsAll(pictures(output, write));

    command.run().assertExit(0);

    assertThat(pictures(output, write)).containsExactlyInAnyOrderElementsOf(expected.values());
    output.assertSettled(expected);
    assertThat(output.sources("unchanged")).isGreaterThan(SOURCES * 35 / 100);
    assertThat(output.checksums()).isEqualTo(write.equals("files") ? expected : undisturbed(write));
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "tar"})
  void theLaterOfTwoOverlappingRunsFinishesTheWork(String write) throws Exception {
    var output = new Output(folder);
    Mipmill command = command(output, write);
    Run overtaken;
    try (Running first = command.start()) {
      first.until("some work", () -> storedBytes(output) > 0.2 * expectedBytes);
      // Held still, or it would be done before the second has started.
      signal(first, "STOP");
      long before = storedBytes(output);
      try (Running second = command.start()) {
        second.until("the second run's work", () -> storedBytes(output) > 2 * before);
        signal(first, "CONT");
        overtaken = first.await().assertExit(1);
        second.await().assertExit(0);
      }
    }

    assertThat(overtaken.err()).contains("Another run has taken over");
    assertThat(pictures(output, write)).containsExactlyInAnyOrderElementsOf(expected.values());
    output.assertSettled(expected);
  }

  @Test
  void aSignalEndsARunWithOneSentence() throws Exception {
    var output = new Output(folder);
    Run stopped;
    try (Running job = command(output).start()) {
      job.until("some work", () -> storedBytes(output) > 0.1 * expectedBytes);
      signal(job, "TERM");
      stopped = job.await().assertExit(143);
    }

    assertThat(
            stopped
                .err()
                .lines()
                .filter(line -> !line.matches("(resize|WARNING: Using incubator).*")))
        .singleElement()
        .asString()
        .contains("told to stop");
    assertThat(folder.resolve("_mipmill/status.json")).content().contains("\"failed\"", "143");
  }

  /** One core and a large enlargement, so that a run lasts some seconds on any machine. */
  private static Mipmill command(Output output) {
    return Mipmill.command("--input", photos, "--output", output.folder())
        .with("--size", "big=400%:format=png", "--master", "local[1]");
  }

  private static Mipmill command(Output output, String write) {
    Mipmill command = command(output).with("--write", write);
    return write.equals("files") ? command : command.with("--shard-size", expectedBytes / 25);
  }

  private static Map<String, String> undisturbed(String write) throws IOException {
    var output = new Output(photos.resolveSibling(write));
    command(output, write).run().assertExit(0);
    return output.checksums();
  }

  private static List<String> pictures(Output output, String write) throws IOException {
    return write.equals("files")
        ? List.copyOf(output.checksums().values())
        : output.packedChecksums(write);
  }

  private static long storedBytes(Output output) throws IOException {
    return output.files("").stream()
        .filter(file -> !file.startsWith(output.folder().resolve("_mipmill")))
        .mapToLong(file -> file.toFile().length())
        .sum();
  }

  private static void signal(Running job, String signal) throws Exception {
    String kill = "kill -" + signal + " " + job.process().pid();
    assertThat(new ProcessBuilder("sh", "-c", kill).start().waitFor()).isZero();
  }
}
