package io.mipmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.Project;
import io.mipmill.job.testing.TestSpark;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the files of conf/. The one for S3 runs with the tests that start a server. */
class ReadyConfigsTest {
  @TempDir Path input;
  @TempDir Path output;

  @BeforeEach
  void drawAnImage() throws IOException {
    BufferedImage image = new BufferedImage(2000, 1000, BufferedImage.TYPE_INT_RGB);
    ImageIO.write(image, "jpg", input.resolve("a.jpg").toFile());
  }

  @Test
  void thumbnails() throws IOException {
    assertThat(run("thumbnails")).startsWith("Found 1 file: 1 processed").contains("3 pictures");
    assertThat(extent("large/a.jpg.webp")).isEqualTo("1600x800");
    assertThat(extent("medium/a.jpg.webp")).isEqualTo("800x400");
    assertThat(extent("thumb/a.jpg.webp")).isEqualTo("256x256");
  }

  @Test
  void mipChain() throws IOException {
    assertThat(run("mip-chain")).contains("Wrote 11 pictures");
    assertThat(extent("mip0/a.jpg.png")).isEqualTo("2000x1000");
    assertThat(extent("mip5/a.jpg.png")).isEqualTo("62x31");
    assertThat(extent("mip10/a.jpg.png")).isEqualTo("1x1");
  }

  @Test
  void trainingShards() throws IOException {
    run("ml");
    List<Path> shards;
    try (Stream<Path> files = Files.walk(output)) {
      shards = files.filter(file -> file.toString().endsWith(".tar")).toList();
    }
    assertThat(shards).hasSize(1);
    try (TarFile shard = new TarFile(shards.get(0))) {
      TarArchiveEntry picture =
          shard.getEntries().stream().filter(e -> e.getName().endsWith(".jpg")).findAny().get();
      assertThat(extent(ImageIO.read(shard.getInputStream(picture)))).isEqualTo("224x224");
    }
  }

  @Test
  void aDryRunSaysSoAndNamesNoReport() {
    assertThat(run("thumbnails", "--dry-run"))
        .isEqualTo(
            "Found 1 file: 1 to process, 0 unchanged, 0 ignored, 0 failed.\n"
                + "Dry run: nothing was written.\n");
    assertThat(output).isEmptyDirectory();
  }

  @Test
  void aRunThatFindsNoImageSaysWhatToCheck() {
    assertThat(run("thumbnails", "--read=table")).contains("1 ignored", "No images. Check");
  }

  private String run(String config, String... more) {
    Stream<String> usual =
        Stream.of(
            "--config=" + Project.file("conf/" + config + ".properties"),
            "--input=" + input,
            "--output=" + output);
    Arguments arguments =
        Arguments.parse(Stream.concat(usual, Stream.of(more)).toArray(String[]::new))
            .withConfigFiles();
    return Summary.of(
        Actions.of(arguments).execute(TestSpark.session()),
        arguments.isSet(JobOption.DRY_RUN),
        false);
  }

  private String extent(String name) throws IOException {
    return extent(ImageIO.read(output.resolve(name).toFile()));
  }

  private static String extent(BufferedImage image) {
    return image.getWidth() + "x" + image.getHeight();
  }
}
