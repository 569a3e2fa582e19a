package io.mipmill.core;

import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** The quick scalers as they are defined: pixel by pixel, on a whole upright picture. */
final class Riemersma {
  private Riemersma() {}

  private interface Recipe {
    int[] pixel(int x, int y);
  }

  static int[] pixel(Pixels picture, int x, int y) {
    int[] pixel = new int[picture.channels()];
    for (int c = 0; c < pixel.length; c++) {
      pixel[c] =
          picture.at(
              Math.max(0, Math.min(picture.width() - 1, x)),
              Math.max(0, Math.min(picture.height() - 1, y)),
              c);
    }
    return pixel;
  }

  static Pixels walked(Pixels source, int width, int height, double snap) {
    return across(across(source, width, snap).transposed(), height, snap).transposed();
  }

  static Pixels halved(Pixels source) {
    return pairs(pairs(source).transposed()).transposed();
  }

  static Pixels doubled(Pixels source, ToDoubleBiFunction<int[], int[]> distance, double limit) {
    return make(
        2 * source.width(),
        2 * source.height(),
        source.channels(),
        (column, row) -> {
          int x = column / 2;
          int y = row / 2;
          int[] own = pixel(source, x, y);
          int[] vertical = pixel(source, x, y + 2 * (row % 2) - 1);
          int[] horizontal = pixel(source, x + 2 * (column % 2) - 1, y);
          int[] diagonal = pixel(source, x + 2 * (column % 2) - 1, y + 2 * (row % 2) - 1);
          int[][] partners = {vertical, horizontal, diagonal, mean(vertical, horizontal)};
          double[] gaps = {
            distance.applyAsDouble(own, vertical),
            distance.applyAsDouble(own, horizontal),
            distance.applyAsDouble(own, diagonal),
            distance.applyAsDouble(vertical, horizontal)
          };
          int best = 0;
          for (int i = 1; i < gaps.length; i++) {
            best = gaps[i] < gaps[best] ? i : best;
          }
          return gaps[best] > limit ? own : mean(own, partners[best]);
        });
  }

  /** The distance {@code max-channel}: of alpha, and of the colours as they show over black. */
  static int largestGap(int[] a, int[] b) {
    return IntStream.range(0, a.length)
        .map(c -> Math.abs(overBlack(a, c) - overBlack(b, c)))
        .max()
        .orElseThrow();
  }

  private static int overBlack(int[] pixel, int channel) {
    int last = pixel.length - 1;
    return pixel.length % 2 == 1 || channel == last
        ? pixel[channel]
        : pixel[channel] * pixel[last] / 255;
  }

  private static Pixels across(Pixels source, int width, double snap) {
    return make(
        width,
        source.height(),
        source.channels(),
        (x, y) -> {
          int from = x * source.width() / width;
          boolean between =
              width != source.width() && x * source.width() % width >= (int) (snap * width);
          return mean(pixel(source, from, y), pixel(source, between ? from + 1 : from, y));
        });
  }

  private static Pixels pairs(Pixels source) {
    return make(
        Math.max(1, source.width() / 2),
        source.height(),
        source.channels(),
        (x, y) -> mean(pixel(source, 2 * x, y), pixel(source, 2 * x + 1, y)));
  }

  private static int[] mean(int[] a, int[] b) {
    int last = a.length - 1;
    boolean weighted = a.length % 2 == 0 && a[last] + b[last] > 0;
    int[] mean = new int[a.length];
    for (int c = 0; c <= last; c++) {
      mean[c] =
          weighted && c < last
              ? (int) (((long) a[c] * a[last] + (long) b[c] * b[last]) / (a[last] + b[last]))
              : (a[c] + b[c]) / 2;
    }
    return mean;
  }

  private static Pixels make(int width, int height, int channels, Recipe recipe) {
    return Pixels.of(width, height, channels, (x, y, c) -> recipe.pixel(x, y)[c]);
  }
}
