package io.mipmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.Mipmill;
import io.mipmill.job.testing.Project;
import io.mipmill.job.testing.Run;
import io.mipmill.job.testing.Running;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  @TempDir Path folder;
  private Path work;
  private Path temporary;

  @BeforeEach
  void drawAnImage() throws IOException {
    work = Files.createDirectory(folder.resolve("my work"));
    temporary = Files.createDirectory(folder.resolve("my tmp"));
    Path input = Files.createDirectory(work.resolve("in"));
    BufferedImage image = new BufferedImage(90, 60, BufferedImage.TYPE_INT_RGB);
    ImageIO.write(image, "jpg", input.resolve("a.jpg").toFile());
  }

  @Test
  void runsThroughLinksInAnyLocaleQuietlyAndLeavesOnlyItsOutput() throws IOException {
    Files.createSymbolicLink(folder.resolve("first link"), Project.file("scripts/mipmill"));
    Path link = Files.createSymbolicLink(folder.resolve("second link"), Path.of("first link"));
    Files.writeString(work.resolve("in/page.jpg"), "<html>Not found</html>");

    Run run =
        job(Mipmill.program(List.of(link.toString())), "--driver-memory=600m")
            .env("LC_ALL", "POSIX")
            .run()
            .assertExit(3);

    assertThat(run.out())
        .contains("Found 2 files: 1 processed, 0 unchanged, 0 ignored, 1 failed.")
        .contains("page.jpg: corrupt: ", "/my work/out/_mipmill/report.html");
    assertThat(run.err().lines())
        .anyMatch(line -> line.matches("resize: 2/2, .* images/s, .* left"))
        .allMatch(line -> line.matches("[a-z]+: \\d.*|mipmill: (building|preparing) .*"));
    assertThat(work.resolve("out/_mipmill/summary.json")).content().contains("\"vector\"");
    assertThat(work.toFile().list()).containsExactlyInAnyOrder("in", "out");
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aLocalClusterWritesNothingIntoTheInstallation() {
    job(Mipmill.command(), "--master", "local-cluster[2,1,1024]").run().assertExit(0);

    assertThat(work.resolve("out/32/a.jpg")).isNotEmptyFile();
    assertThat(temporary).isDirectoryNotContaining("glob:**/mipmill-*");
    assertThat(Project.file("embedded/target/work")).doesNotExist();
    assertThat(Project.file("embedded/target/jars")).isNotEmptyDirectory();
  }

  @Test
  void becomesTheJvmSoThatSignalsReachIt() {
    try (Running running = job(Mipmill.command()).start()) {
      ProcessHandle process = running.process().toHandle();
      running.until("Java", () -> process.info().command().orElse("").endsWith("/java"));
      process.destroy();
      running.await().assertExit(128 + 15);
    }
  }

  @Test
  void givesTheJvmTheMemoryAndOptionsAskedFor() {
    Run run =
        Mipmill.command("--version", "--driver-memory", "1G", "--conf", "spark.driver.memory=2g")
            .with("--conf=spark.driver.extraJavaOptions=-XshowSettings:properties -Dglob=*")
            .env("MIPMILL_JAVA_OPTIONS", "-XX:+PrintCommandLineFlags")
            .env("MIPMILL_CLASSPATH", "/opt/my connector.jar")
            .run()
            .assertExit(0);
    assertThat(run.out()).contains("-XX:MaxHeapSize=" + (1 << 30));
    assertThat(run.err()).contains("glob = *", " /opt/my connector.jar\n");
  }

  @Test
  void answersWithoutSpark() {
    assertThat(Mipmill.run("--version").assertExit(0).out()).matches("mipmill \\d+\\.\\d+.*\n");
    assertThat(job(Mipmill.command(), "--driver-memory", "lots").run().assertExit(2).err())
        .contains("--driver-memory", "'lots'");
    assertThat(job(Mipmill.command(), "--metod", "box").run().assertExit(2).err())
        .contains("Did you mean '--method'?");
    assertThat(work.resolve("out")).doesNotExist();
  }

  @Test
  void aValueThatSparkRefusesIsWrongUsage() {
    Run run = job(Mipmill.command(), "--conf", "spark.sql.shuffle.partitions=many").run();
    assertThat(run.assertExit(2).err()).contains("Spark refuses", "shuffle.partitions", "many");
    assertThat(work.resolve("out")).doesNotExist();
  }

  @Test
  void buildsOnceWhenTwoStartAndAgainWhenASourceChanges() throws IOException {
    Path checkout = checkoutWithMaven("echo noise; echo >> builds; cp -R built/. .");
    try (Running first = version(checkout).start();
        Running second = version(checkout).start()) {
      assertThat(first.await().assertExit(0).out()).startsWith("mipmill ");
      assertThat(second.await().assertExit(0).out()).startsWith("mipmill ");
    }
    assertThat(checkout.resolve("builds")).content().hasLineCount(1);

    FileTime later = FileTime.from(Instant.now().plusSeconds(60));
    Files.setLastModifiedTime(checkout.resolve("core/src/main"), later);
    version(checkout).run().assertExit(0);
    assertThat(checkout.resolve("builds")).content().hasLineCount(2);
  }

  @Test
  void aFailedBuildShowsWhy() throws IOException {
    Run run = version(checkoutWithMaven("echo no network; exit 1")).run().assertExit(1);
    assertThat(run.err()).contains("no network", "The build failed");
  }

  private Mipmill job(Mipmill launcher, Object... more) {
    return launcher
        .with("--input", "in", "--output", "out", "--size", "32")
        .with(more)
        .env("TMPDIR", temporary)
        .in(work);
  }

  private static Mipmill version(Path checkout) {
    return Mipmill.program(List.of(checkout.resolve("scripts/mipmill").toString(), "--version"))
        .env("PATH", checkout.resolve("scripts") + ":" + System.getenv("PATH"));
  }

  /** The skeleton of a checkout, with a stand-in for Maven and, in built/, what it would make. */
  private Path checkoutWithMaven(String script) throws IOException {
    Path checkout = folder.resolve("a checkout");
    for (String name : List.of("scripts", "core/src/main", "job/src/main", "embedded")) {
      Files.createDirectories(checkout.resolve(name));
    }
    for (String module : List.of(".", "core", "job", "embedded")) {
      Files.createFile(checkout.resolve(module + "/pom.xml"));
    }
    Files.copy(Project.file("scripts/mipmill"), checkout.resolve("scripts/mipmill"));
    Path jobTarget = Files.createDirectories(checkout.resolve("built/job/target"));
    Files.copy(Project.file("job/target/mipmill.jar"), jobTarget.resolve("mipmill.jar"));
    Path sparkTarget = Files.createDirectories(checkout.resolve("built/embedded/target"));
    Files.createSymbolicLink(sparkTarget.resolve("jars"), Project.file("embedded/target/jars"));
    Path maven = Files.writeString(checkout.resolve("scripts/mvn"), "#!/bin/sh\n" + script + "\n");
    Files.setPosixFilePermissions(maven, PosixFilePermissions.fromString("rwx------"));
    return checkout;
  }
}
