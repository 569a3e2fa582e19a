package io.mipmill.job.operations;

import static io.mipmill.job.testing.S3Server.BUCKET;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.FaultyProxy;
import io.mipmill.job.testing.Mipmill;
import io.mipmill.job.testing.Run;
import io.mipmill.job.testing.Running;
import io.mipmill.job.testing.S3Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Prints the time and memory of large runs, on Linux. It runs only when it is named, and asserts
 * that the work was done, never how fast. For the figures of S3, the property {@code
 * mipmill.measure} names a folder of JPEG photographs.
 */
class ScaleBenchmark {
  private static final int FILES_PER_FOLDER = 500;
  private static final int ALBUMS = 3;

  private static final List<String> GALLERY = List.of("--size", "1024,512,256");

  @TempDir Path folder;

  /** The launcher's first start after a build prepares its class-data archive. */
  @BeforeEach
  void warmUp() throws IOException {
    Path input = Corpus.mixed(folder.resolve("warm"), 1);
    Mipmill.run("--input", input, "--output", folder.resolve("warmed"), GALLERY).assertExit(0);
  }

  @Test
  void manySmallFiles() throws IOException {
    smallFiles(20_000);
  }

  @Test
  void tenTimesAsManySmallFiles() throws IOException {
    smallFiles(200_000);
  }

  private void smallFiles(int count) throws IOException {
    var output = new Output(folder.resolve("out"));
    Mipmill command =
        Mipmill.command("--input", linked(drawn(128, 96), count), "--output", output.folder())
            .with("--size", "64", "--driver-memory", "1g");
    measure(count + " small files", command, output);
    assertThat(output.sources("processed")).isEqualTo(count);
    measure(count + " small files, nothing to do", command, output);
    assertThat(output.sources("unchanged")).isEqualTo(count);
  }

  @Test
  void residentMemory() throws IOException {
    for (int count : new int[] {1_000, 10_000}) {
      var output = new Output(folder.resolve("out" + count));
      measure(
          count + " images of 1 MP",
          Mipmill.command("--input", linked(drawn(1200, 800), count), "--output", output.folder())
              .with("--size", "256", "--driver-memory", "1g"),
          output);
      assertThat(output.sources("processed")).isEqualTo(count);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "mipmill.measure", matches = ".+")
  void distantS3SharingTheCores() throws IOException {
    distantS3(List.of());
  }

  /** The servers get the other cores, as a real store has machines of its own. */
  @Test
  @EnabledIfSystemProperty(named = "mipmill.measure", matches = ".+")
  void distantS3BesideOneCore() throws IOException {
    distantS3(List.of("taskset", "--cpu-list", "0"));
  }

  private void distantS3(List<String> confinement) throws IOException {
    List<Path> originals = new ArrayList<>();
    for (Path file : new Output(Path.of(System.getProperty("mipmill.measure"))).files("")) {
      originals.add(Files.copy(file, folder.resolve(file.getFileName())));
    }
    Path photos = linked(originals, ALBUMS * FILES_PER_FOLDER);
    Supplier<Mipmill> gallery =
        () -> Mipmill.program(confinement).with(System.getProperty("mipmill.launcher"), GALLERY);
    try (var s3 = new S3Server(folder.resolve("s3"));
        var proxy = new FaultyProxy(s3)) {
      Uploads.copy(photos, BUCKET + "/photos", s3, path -> true);
      proxy.delay(Duration.ofMillis(30));
      // One album, then all: the difference gives the rate without the start.
      for (String part : List.of("/album0", "")) {
        String label = "photos" + part + " " + confinement;
        String out = "out" + part.length();
        var local = new Output(folder.resolve(out));
        measure(
            label + ", local",
            gallery.get().with("--input", photos + part, "--output", local.folder()),
            local);
        var remote = new Output(s3.objects().resolve(out));
        Duration before = cpuOfServers();
        measure(
            label + ", S3 + 30 ms",
            gallery
                .get()
                .with("--input", BUCKET + "/photos" + part, "--output", BUCKET + "/" + out)
                .with(S3Server.arguments(proxy.port())),
            remote);
        System.out.printf(
            Locale.ROOT,
            "FIGURE %d requests took the servers %.1f s of CPU%n",
            proxy.takeRequests().size(),
            cpuOfServers().minus(before).toMillis() / 1e3);
        assertThat(remote.checksums()).isEqualTo(local.checksums());
      }
    }
  }

  /** The proxy runs in this process, and the S3 server is its child. */
  private static Duration cpuOfServers() {
    return Stream.concat(Stream.of(ProcessHandle.current()), ProcessHandle.current().children())
        .map(process -> process.info().totalCpuDuration().orElseThrow())
        .reduce(Duration.ZERO, Duration::plus);
  }

  private List<Path> drawn(int width, int height) throws IOException {
    List<Path> files = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      Path file = Files.createTempFile(folder, "drawn", ".jpg");
      files.add(Files.write(file, Corpus.picture(i, width, height, "jpg")));
    }
    return files;
  }

  /** A tree of hard links to the originals, taken in turn. */
  private Path linked(List<Path> originals, int count) throws IOException {
    Path root = folder.resolve("in" + count);
    for (int i = 0; i < count; i++) {
      Path album = root.resolve("album" + i / FILES_PER_FOLDER);
      if (i % FILES_PER_FOLDER == 0) {
        Files.createDirectories(album);
      }
      Files.createLink(album.resolve(i + ".jpg"), originals.get(i % originals.size()));
    }
    return root;
  }

  private static void measure(String label, Mipmill command, Output output) throws IOException {
    var peakKib = new AtomicLong();
    var cpuMillis = new AtomicLong();
    try (Running job = command.start()) {
      job.until(
          "the end",
          () -> {
            peakKib.accumulateAndGet(peakKib(job.process()), Math::max);
            job.process().info().totalCpuDuration().ifPresent(t -> cpuMillis.set(t.toMillis()));
            return !job.process().isAlive();
          });
      Run run = job.await().assertExit(0);
      System.out.printf(
          Locale.ROOT,
          "FIGURE %s: %.1f s, %.1f s of CPU, peak resident %d MiB, stages %s%n",
          label,
          run.time().toMillis() / 1e3,
          cpuMillis.get() / 1e3,
          peakKib.get() >> 10,
          output.summary().required("stage_seconds"));
    }
  }

  private static long peakKib(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }
}
