package io.mipmill.internal.codec.jpeg2000;

import io.mipmill.internal.codec.Header;
import io.mipmill.internal.color.ColorSamples;
import io.mipmill.internal.color.Curve;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;

/**
 * Decides how many of the finest levels can be left out unseen.
 *
 * <p>The wavelet averages stored values and not light, which darkens fine detail at any output
 * size, and it lets some detail through as aliasing. So the loss is measured. The packet headers
 * rank the cells of the picture by their detail; the cells at ranks 1, 2, 3, 4, 8, 16 and so on are
 * decoded both ways, and each stands for the smoother ones up to the next.
 */
record ResolutionChoice(Codestream codestream, ComponentMeaning meaning, Header header) {
  /** What a code-block of the usual size covers at the finest level. */
  private static final int CELL = 128;

  /** A trial reaches so far past its cell, since filters fall short at its edges. */
  private static final int BORDER = 16;

  private static final int SIDE = CELL + 2 * BORDER;

  private static final int MOST_HALVINGS = 3;

  /** The reduced picture is at least this many times the largest output. */
  private static final double LEAST_MARGIN = 2;

  /** In a smaller picture the trials cost what they could save. */
  private static final long LEAST_PIXELS = 5_000_000;

  /** In 8-bit levels, squared: 51 dB, which leaves room for rounding above the promised 48. */
  private static final double MOST_ERROR = 0.5;

  /** Trials come before the memory budget is asked, so the large ones take turns. */
  private static final long LARGE_BYTES = 128 << 20;

  private static final ReentrantLock LARGE_TRIAL = new ReentrantLock();

  /** Returns the number of halvings, which may be 0. */
  int choose(double largestScale) {
    int levels = codestream.styles().get(0).levels();
    int most =
        Math.min(
            Math.min(MOST_HALVINGS, levels), Math.getExponent(1 / (largestScale * LEAST_MARGIN)));
    Rectangle area = codestream.area();
    if (most < 1
        || header.shape().pixels() < LEAST_PIXELS
        || Math.min(area.width, area.height) < SIDE
        || !Packets.canRead(codestream)) {
      return 0;
    }
    codestream.checkWhole();
    long memory = new TileBands(codestream, meaning.channels(), MOST_HALVINGS).memory(1);
    if (memory > Runtime.getRuntime().maxMemory()) {
      return 0;
    }
    if (memory < LARGE_BYTES) {
      return tryUpTo(most, largestScale);
    }
    LARGE_TRIAL.lock();
    try {
      return tryUpTo(most, largestScale);
    } finally {
      LARGE_TRIAL.unlock();
    }
  }

  private int tryUpTo(int most, double largestScale) {
    List<Rectangle> ranked = cellsByDetail(most);
    List<Rectangle> trials = new ArrayList<>();
    for (int rank = 1; rank <= ranked.size(); rank = nextRank(rank)) {
      trials.add(ranked.get(rank - 1));
    }
    // Past this size of an output pixel, the error that is left is darkening, which does not fade.
    double pixel = Math.min(1 / largestScale, 32);
    List<double[]> exact = new ArrayList<>();
    try (TileBands bands = new TileBands(codestream, meaning.channels(), 0)) {
      trials.forEach(
          trial -> exact.add(shown(bands.rows(trial, header.shape(), meaning::paint), 1, pixel)));
    }
    for (int halvings = trials.isEmpty() ? 0 : most; halvings > 0; halvings--) {
      double allowed = MOST_ERROR * ranked.size();
      try (TileBands bands = new TileBands(codestream, meaning.channels(), halvings)) {
        for (int i = 0, rank = 1; i < trials.size() && allowed >= 0; i++, rank = nextRank(rank)) {
          RowReader rows = bands.rows(trials.get(i), header.shape(), meaning::paint);
          double[] reduced =
              shown(new CenteredRows(rows, trials.get(i), halvings), 1 << halvings, pixel);
          allowed -=
              meanSquare(exact.get(i), reduced)
                  * (Math.min(nextRank(rank), ranked.size() + 1) - rank);
        }
      }
      if (allowed >= 0) {
        return halvings;
      }
    }
    return 0;
  }

  /**
   * Returns the trial area of every cell, the most detailed first, or none if that is not known.
   */
  private List<Rectangle> cellsByDetail(int levels) {
    Rectangle area = codestream.area();
    int left = area.x / CELL;
    int top = area.y / CELL;
    int across = (area.x + area.width - 1) / CELL - left + 1;
    double[] detail = new double[across * ((area.y + area.height - 1) / CELL - top + 1)];
    Packets.BlockSink spread =
        (place, score) -> {
          Rectangle part = place.intersection(area);
          double share = score * CELL * CELL / ((double) place.width * place.height);
          for (int y = part.y / CELL; !part.isEmpty() && y * CELL < part.y + part.height; y++) {
            for (int x = part.x / CELL; x * CELL < part.x + part.width; x++) {
              detail[(y - top) * across + x - left] += Math.min(score, share);
            }
          }
        };
    if (!Packets.survey(codestream, levels, spread)) {
      return List.of();
    }
    return IntStream.range(0, detail.length)
        .boxed()
        .sorted(Comparator.comparingDouble(cell -> -detail[cell]))
        .map(
            cell ->
                new Rectangle(
                    within((left + cell % across) * CELL - BORDER, area.x, area.width - SIDE),
                    within((top + cell / across) * CELL - BORDER, area.y, area.height - SIDE),
                    SIDE,
                    SIDE))
        .toList();
  }

  private static int nextRank(int rank) {
    return rank < 4 ? rank + 1 : 2 * rank;
  }

  private static int within(int position, int first, int range) {
    return Math.max(first, Math.min(first + range, position));
  }

  /**
   * Returns a square of rows as an output would show it, in 8-bit levels.
   *
   * @param step the source pixels in one of the rows', and {@code pixel} in one of the output's
   */
  private double[] shown(RowReader rows, int step, double pixel) {
    Shape shape = rows.shape();
    int channels = shape.layout().channels();
    int count = (int) (SIDE / pixel) - 1;
    double[] sums = new double[count * count * channels];
    double[] weights = new double[count * count];
    byte[] row = new byte[shape.rowBytes()];
    double[] light = new double[1 << 12];
    Curve curve = header.color().curves().get(0);
    Arrays.setAll(light, i -> curve.toLinear(i / (light.length - 1.0)));
    for (int y = 0; y < shape.height(); y++) {
      rows.read(row);
      // A tent filter: each sample is shared by the four outputs around it.
      double v = (y + 0.5) * step / pixel - 1;
      for (int x = 0; x < shape.width(); x++) {
        double u = (x + 0.5) * step / pixel - 1;
        for (int j = (int) Math.max(0, v); j < Math.min(count, v + 1); j++) {
          for (int i = (int) Math.max(0, u); i < Math.min(count, u + 1); i++) {
            double weight = (1 - Math.abs(u - i)) * (1 - Math.abs(v - j));
            weights[j * count + i] += weight;
            for (int c = 0; c < channels; c++) {
              sums[(j * count + i) * channels + c] +=
                  weight * light[ColorSamples.get(row, x * channels + c, shape.depth()) >> 4];
            }
          }
        }
      }
    }
    Arrays.setAll(sums, i -> 255 * Curve.SRGB.toStored(sums[i] / weights[i / channels]));
    return sums;
  }

  private static double meanSquare(double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .mapToDouble(i -> (one[i] - other[i]) * (one[i] - other[i]))
        .average()
        .orElse(0);
  }
}
