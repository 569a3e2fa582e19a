package io.mipmill.job.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mipmill.job.testing.Mipmill;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class HugeFilesIT {
  @TempDir Path input;
  @TempDir Path output;

  /** Each picture takes 600 MB when decoded, so two fit in the heap only if they stream. */
  @Test
  void twoHundredMegapixelsShrinkTwoAtATimeInOneGigabyte() throws IOException {
    HugeFiles.jpeg(input.resolve("a.jpg"));
    Files.copy(input.resolve("a.jpg"), input.resolve("b.jpg"));
    HugeFiles.png(input.resolve("a.png"));
    Files.copy(input.resolve("a.png"), input.resolve("b.png"));
    HugeFiles.stripTiff(input.resolve("strip.tif"));
    HugeFiles.tiledTiff(input.resolve("tiles.tif"));

    Mipmill.command("--input", input, "--output", output, "--size", "400", "--format", "png")
        .with("--master", "local[2]", "--driver-memory", "1g")
        .run()
        .assertExit(0);

    for (String name :
        List.of("a.jpg.png", "b.jpg.png", "a.png", "b.png", "strip.tif.png", "tiles.tif.png")) {
      BufferedImage small = ImageIO.read(output.resolve("400").resolve(name).toFile());
      assertThat(small.getRaster().getBounds()).as(name).isEqualTo(new Rectangle(400, 300));
      // Four pixels from where the quarters meet, which is just beyond the filter's reach.
      for (int i = 0; i < 4; i++) {
        int actual = small.getRGB(i % 2 == 0 ? 195 : 204, i / 2 == 0 ? 145 : 154);
        int expected = HugeFiles.QUARTERS[i / 2][i % 2];
        for (int shift = 0; shift < 24; shift += 8) {
          assertThat(actual >> shift & 0xff)
              .as(name)
              .isCloseTo(expected >> shift & 0xff, within(3));
        }
      }
    }
  }
}
