package io.mipmill.internal.codec.sample;

import io.mipmill.internal.pixel.SampleRange.Between;
import java.util.Arrays;
import java.util.Random;

/** Gathers how the values of a picture are spread, leaving out those that mean "no data". */
public final class Survey {
  private static final int KEPT = 1 << 15;

  /** The share at either end that may be outliers, such as hot pixels. */
  private static final double TAIL = 0.001;

  private final Levels levels;
  private final double[] kept = new double[KEPT];

  /** A fixed seed, so that a picture always gives the same result. */
  private final Random random = new Random(0);

  private final int meanGap;
  private int gap;
  private int keptCount;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;
  private double mostAlpha;

  /** Expects about so many values. */
  Survey(Levels levels, long count) {
    this.levels = levels;
    this.meanGap = (int) Math.min(1 << 29, count / (KEPT * 3 / 4));
  }

  /** Takes a row whose pixels are laid out as these channels. */
  public void add(double[] row, ColorChannels channels) {
    int colors = channels.model().channels();
    for (int at = 0; at < row.length; at += channels.stride()) {
      for (int i = at; i < at + colors; i++) {
        add(row[i]);
      }
      if (channels.alpha() != ColorChannels.Alpha.NONE) {
        mostAlpha = Math.max(mostAlpha, row[at + colors]);
      }
    }
  }

  private void add(double value) {
    if (levels.meansNoData(value)) {
      return;
    }
    least = Math.min(least, value);
    most = Math.max(most, value);
    if (gap-- == 0 && keptCount < KEPT) {
      kept[keptCount++] = value;
      gap = random.nextInt(2 * meanGap + 1);
    }
  }

  /** Whether there are two different values. */
  boolean varies() {
    return least < most;
  }

  double least() {
    return least;
  }

  double mostAlpha() {
    return mostAlpha;
  }

  /** Whether over one value in a hundred lies clearly outside a range. */
  boolean isClippedBy(Between range) {
    long outside =
        Arrays.stream(kept, 0, keptCount)
            .map(range::fraction)
            .filter(fraction -> fraction < -0.05 || fraction > 1.05)
            .count();
    return 100 * outside > keptCount;
  }

  /** Returns the least and the most value, unless a few outliers would flatten all the others. */
  Between spread() {
    Arrays.sort(kept, 0, keptCount);
    int tail = (int) (TAIL * keptCount);
    double low = kept[tail];
    double high = kept[keptCount - 1 - tail];
    return low < high && 4 * (high - low) < most - least
        ? new Between(low, high)
        : new Between(least, most);
  }
}
