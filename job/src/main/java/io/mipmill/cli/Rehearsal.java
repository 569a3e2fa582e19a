package io.mipmill.cli;

import io.mipmill.job.summary.ExitCode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;

/**
 * Runs a tiny job twice, so that the launcher learns which classes a first and a later run load and
 * can archive them for a quick start.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /**
   * Takes an empty folder to work in, then the user's arguments. Exits with an error and without
   * delay if those would not start Spark, since help or a complaint should not have to wait.
   */
  public static void main(String[] args) throws IOException {
    Arguments wanted = Arguments.parse(Arrays.copyOfRange(args, 1, args.length));
    // A config file that is a pipe can be read only once, and the real run needs it.
    if (wanted.all(JobOption.CONFIG).stream().noneMatch(file -> file.startsWith("/dev/"))) {
      Arguments whole = wanted.withConfigFiles();
      Actions.of(whole);
      EmbeddedSpark.masterOf(whole);
    }
    System.out.println("mipmill: preparing a quicker start; this happens once");
    Path folder = Path.of(args[0]);
    Path input = Files.createDirectory(folder.resolve("in"));
    PrintStream unseen =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    int exitCode = ExitCode.DONE;
    for (String run : List.of("first", "later")) {
      for (String format : List.of("jpg", "png")) {
        BufferedImage image = new BufferedImage(400, 300, BufferedImage.TYPE_INT_RGB);
        ImageIO.write(image, format, input.resolve(run + "." + format).toFile());
      }
      exitCode |=
          new Command(unseen, unseen, new EmbeddedSpark())
              .run(
                  "--input=" + input,
                  "--output=" + folder.resolve("out"),
                  "--size=128,thumb=32x32:cover,mip");
    }
    System.exit(exitCode);
  }
}
