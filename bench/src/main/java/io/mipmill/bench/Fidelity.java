package io.mipmill.bench;

import io.mipmill.core.Engines;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Rendition;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;

/**
 * Holds the default path against {@code exact} on a folder of photographs, and exits with 1 if it
 * is further off than is promised. Each source counts with its worst size. Arguments: {@code FOLDER
 * SIZES...}.
 */
final class Fidelity {
  private static final double WORST_DECIBELS = 48;
  private static final double MEDIAN_DECIBELS = 55;

  private Fidelity() {}

  public static void main(String[] args) throws IOException {
    Engines.warmUp();
    List<Path> files = Folders.pictures(Path.of(args[0]));
    boolean holds = true;
    for (String sizes : List.of(args).subList(1, args.length)) {
      Resampler quick = Resampler.builder().sizes(sizes).options("format=png").build();
      Resampler exact = Resampler.builder().sizes(sizes).options("format=png", "exact").build();
      double[] decibels = new double[files.size()];
      for (int i = 0; i < decibels.length; i++) {
        byte[] file = Files.readAllBytes(files.get(i));
        decibels[i] = worst(quick.resize(file).renditions(), exact.resize(file).renditions());
      }
      double worst = Race.quantile(decibels, 0);
      double median = Race.quantile(decibels, 0.5);
      System.out.printf(
          Locale.ROOT,
          "%d files to %s: worst %.1f dB, median %.1f dB%n",
          files.size(),
          sizes,
          worst,
          median);
      holds &= worst >= WORST_DECIBELS && median >= MEDIAN_DECIBELS;
    }
    System.exit(holds ? 0 : 1);
  }

  private static double worst(List<Rendition> made, List<Rendition> wanted) throws IOException {
    double worst = Double.POSITIVE_INFINITY;
    for (int size = 0; size < wanted.size(); size++) {
      int[] a = samples(made.get(size));
      int[] b = samples(wanted.get(size));
      double squares = 0;
      for (int i = 0; i < b.length; i++) {
        squares += (a[i] - b[i]) * (a[i] - b[i]);
      }
      worst = Math.min(worst, 10 * Math.log10(255.0 * 255 * b.length / squares));
    }
    return worst;
  }

  private static int[] samples(Rendition png) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(png.content()))
        .getRaster()
        .getPixels(0, 0, png.width(), png.height(), (int[]) null);
  }
}
