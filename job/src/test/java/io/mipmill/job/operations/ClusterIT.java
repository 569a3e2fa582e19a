package io.mipmill.job.operations;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.mipmill.job.testing.Mipmill;
import io.mipmill.job.testing.Run;
import io.mipmill.job.testing.Running;
import io.mipmill.job.testing.SparkHome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * The one jar through the real SparkSubmit on two executor JVMs, in a locale that knows only ASCII.
 * Both are killed on the way, so Spark lists the output again, and finds it changed.
 */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class ClusterIT {
  private static final int PLAIN_SOURCES = 96;
  // The enlargement keeps the executors busy for long enough to be caught at it.
  private static final List<String> SIZES =
      List.of("--size", "64:format=webp,mip3-4,big=400%:format=png");

  private static Path photos;
  private static Map<String, String> expected;

  @BeforeAll
  static void runEmbedded(@TempDir Path folder) throws IOException {
    photos = Corpus.mixed(folder.resolve("photos"), PLAIN_SOURCES);
    Corpus.addNamed(photos, Corpus.AWKWARD_NAMES);
    Corpus.addNamed(photos, List.of("latin%E9"));
    var local = new Output(folder.resolve("out"));
    Mipmill.command("--input", photos, "--output", local.folder(), SIZES)
        .env("LC_ALL", "POSIX")
        .run()
        .assertExit(0);
    expected = local.checksums();
    assertThat(expected)
        .hasSize(4 * (PLAIN_SOURCES + Corpus.AWKWARD_NAMES.size() + 1))
        .containsKey("mip3/latin%E9/latin%E9.jpg");
    Corpus.AWKWARD_NAMES.forEach(
        name -> assertThat(expected).containsKey("mip4/" + name + "/" + name + ".jpg"));
  }

  @Test
  void spark3WithKryo(@TempDir Path home) throws IOException {
    check(
        SparkHome.spark3(home),
        "Running Spark version 3.5",
        "spark.serializer=org.apache.spark.serializer.KryoSerializer");
  }

  @Test
  void spark4WithSpeculation(@TempDir Path home) throws IOException {
    check(SparkHome.spark4(home), "Running Spark version 4", "spark.speculation=true");
  }

  private static void check(SparkHome spark, String version, String setting) throws IOException {
    var output = new Output(spark.folder().resolve("out"));
    List<Path> strays = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      Path album = Files.createDirectories(output.folder().resolve("big/album" + i % 4));
      strays.add(Files.writeString(album.resolve("stray" + i), "so many that executors list them"));
    }
    Mipmill command =
        spark
            .submit(
                List.of("--master", "local-cluster[2,1,1024]", "--conf", setting),
                List.of("--conf", "spark.cores.max=2"),
                List.of("--conf", "spark.scheduler.minRegisteredResourcesRatio=1"),
                // As for millions of files: listed and compared on the executors.
                List.of("--conf", "spark.mipmill.driverItems=10"))
            .with("--input", photos, "--output", output.folder(), SIZES)
            .env("LC_ALL", "POSIX");
    Run run;
    try (Running job = command.start()) {
      job.until("the first pictures", () -> output.files("mip3").size() >= 24);
      List<ProcessHandle> executors =
          job.process()
              .descendants()
              .filter(child -> child.info().commandLine().orElse("").contains("ExecutorBackend"))
              .toList();
      assertThat(executors).hasSize(2);
      executors.forEach(ProcessHandle::destroyForcibly);
      run = job.await().assertExit(0);
    }

    // Spark words the lost task by whether the worker or the driver notices first.
    assertThat(run.err())
        .contains(version)
        .containsAnyOf("ExecutorLostFailure", "while it was being computed, its executor exited");
    for (Path stray : strays) {
      Files.delete(stray);
    }
    assertThat(output.checksums()).isEqualTo(expected);
    output.assertSettled(expected);
    JsonNode summary = output.summary();
    assertThat(output.sources("processed")).isEqualTo(expected.size() / 4);
    assertThat(summary.required("outputs").required("written").asInt()).isEqualTo(expected.size());
    assertThat(summary.required("kernel").asText()).isEqualTo("vector");
    assertThat(summary.required("jpeg_decoder").asText()).isEqualTo("libjpeg-turbo");
    assertThat(summary.required("weight_tables").required("hits").asLong()).isPositive();
  }
}
