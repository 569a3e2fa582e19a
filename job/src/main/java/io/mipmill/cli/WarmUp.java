package io.mipmill.cli;

import io.mipmill.core.Engines;
import io.mipmill.core.Resampler;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Uses another core while Spark starts: loads the codecs and classes and, unless the job is plainly
 * small, has the inner loops compiled before the first image needs them.
 */
final class WarmUp {
  /** Less input than this is done before compiling would have paid. */
  private static final long WORTHWHILE_BYTES = 16 << 20;

  /** So many files are worth it whatever their length. */
  private static final int WORTHWHILE_FILES = 500;

  private static final int ROUNDS = 4;

  private WarmUp() {}

  /** Is for a master that runs its tasks in this JVM. */
  static void start(Arguments arguments) {
    Thread thread = new Thread(() -> run(arguments.all(JobOption.INPUT)), "mipmill-warm-up");
    thread.setDaemon(true);
    // The job meets any fault again, and reports it properly.
    thread.setUncaughtExceptionHandler((failed, fault) -> {});
    thread.start();
  }

  private static void run(List<String> inputs) {
    boolean large = inputs.stream().anyMatch(WarmUp::mayBeLarge);
    if (large) {
      CompilerHints.apply();
      Engines.warmUp();
    }
    byte[] jpeg =
        Resampler.of("100%:format=jpeg")
            .resize(grain(large ? 320 : 80))
            .renditions()
            .get(0)
            .content();
    Resampler.of("300", "mip").resize(jpeg);
    for (int round = 0; round < (large ? ROUNDS : 1); round++) {
      Resampler.of("80", "32x32:cover").resize(jpeg);
    }
  }

  /** Only a local file or folder can be judged at a glance. */
  static boolean mayBeLarge(String input) {
    if (input.contains("://")) {
      return true;
    }
    try (Stream<Path> tree = Files.walk(Path.of(input))) {
      LongSummaryStatistics lengths =
          tree.limit(WORTHWHILE_FILES)
              .mapToLong(file -> file.toFile().length())
              .summaryStatistics();
      return lengths.getCount() == WORTHWHILE_FILES || lengths.getSum() >= WORTHWHILE_BYTES;
    } catch (IOException | UncheckedIOException | InvalidPathException e) {
      return false;
    }
  }

  /** Returns a picture that is smooth above and rough below, so that every scale is decoded. */
  private static BufferedImage grain(int height) {
    BufferedImage image = new BufferedImage(490, height, BufferedImage.TYPE_3BYTE_BGR);
    byte[] samples = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    Random random = new Random(1);
    for (int i = 0; i < samples.length; i++) {
      double depth = i / (double) samples.length;
      samples[i] = (byte) random.nextInt(1 + (int) (255 * depth * depth));
    }
    return image;
  }
}
