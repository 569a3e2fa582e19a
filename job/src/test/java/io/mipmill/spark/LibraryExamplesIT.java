package io.mipmill.spark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.Mipmill;
import io.mipmill.job.testing.Project;
import io.mipmill.job.testing.Run;
import io.mipmill.job.testing.SparkHome;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the examples of docs/library.md against the shaded jar and runs them on Spark 4. */
class LibraryExamplesIT {
  private static final String PROGRAM =
      """
      %s
      public class Examples {
        public static void main(String[] args) throws Exception {
          var spark = org.apache.spark.sql.SparkSession.builder().master("local[2]")
              .config("spark.ui.enabled", false).getOrCreate();
          %s
          %s
          spark.stop();
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void theExamplesCompileAndRun() throws IOException {
    Path photos = Files.createDirectory(folder.resolve("photos"));
    BufferedImage lake = new BufferedImage(2048, 1024, BufferedImage.TYPE_INT_RGB);
    ImageIO.write(lake, "jpg", photos.resolve("lake.jpg").toFile());
    Files.writeString(photos.resolve("page.jpg"), "<html>Not found</html>");
    Files.writeString(folder.resolve("Examples.java"), program());
    String classPath =
        System.getProperty("mipmill.jar") + ":" + System.getProperty("mipmill.spark4.jars") + "/*";

    Run run =
        Mipmill.program(List.of(SparkHome.JAVA, "-cp", classPath))
            .with(List.of(JavaModuleOptions.defaultModuleOptions().split(" ")))
            .with("Examples.java")
            .in(folder)
            .run()
            .assertExit(0);

    assertThat(ImageIO.read(folder.resolve("lake-1024.jpg").toFile()).getHeight()).isEqualTo(512);
    assertThat(ImageIO.read(folder.resolve("out/thumb/lake.jpg").toFile()).getWidth())
        .isEqualTo(256);
    assertThat(folder.resolve("stream")).isDirectoryContaining("glob:**.parquet");
    assertThat(run.out())
        .contains("photos/page.jpg is corrupt: ", "1 processed, 1 failed", "page.jpg|corrupt|")
        .containsPattern("(?s)\\[52 49 46 46 .*\\|mip11\\| +1\\| +1\\| +jpeg\\|");
  }

  private static String program() throws IOException {
    List<String> java = blocks("java");
    return PROGRAM.formatted(
        java.stream()
            .flatMap(String::lines)
            .filter(line -> line.startsWith("import "))
            .collect(joining("\n")),
        java.stream()
            .map(block -> "{" + block.replaceAll("(?m)^import .*", "") + "}")
            .collect(joining("\n")),
        blocks("sql").stream()
            .map(query -> "spark.sql(\"" + query.strip() + "\").show();")
            .collect(joining("\n")));
  }

  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Project.file("docs/library.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
