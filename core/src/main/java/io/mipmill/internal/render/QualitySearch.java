package io.mipmill.internal.render;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the highest quality whose file fits a budget: one that fits while the next does not.
 *
 * <p>The logarithm of a file's length is nearly a straight line in that of the quantiser's step, so
 * guesses along that line need about half the encodes of a bisection.
 */
final class QualitySearch {
  /** Until two files give the slope: bytes double when the step shrinks to a third. */
  private static final double USUAL_SLOPE = 0.63;

  /** After so many guesses the line does not describe this picture, and halving is surer. */
  private static final int MOST_GUESSES = 5;

  @SuppressWarnings("ArrayRecordComponent")
  private record Trial(int quality, byte[] file) {
    double logBytes() {
      return StrictMath.log(file.length);
    }
  }

  private QualitySearch() {}

  /** Returns the file of quality 1 if none fits. */
  static byte[] within(long budget, int mostQuality, IntFunction<byte[]> encoder) {
    Trial latest = new Trial(mostQuality, encoder.apply(mostQuality));
    if (latest.file.length <= budget) {
      return latest.file;
    }
    Trial previous = null;
    Trial tooLong = latest;
    Trial fitting = null;
    int least = 1;
    for (int round = 0; least < tooLong.quality; round++) {
      int quality =
          round < MOST_GUESSES
              ? Math.max(least, Math.min(tooLong.quality - 1, guess(budget, latest, previous)))
              : (least + tooLong.quality - 1) / 2;
      previous = latest;
      latest = new Trial(quality, encoder.apply(quality));
      if (latest.file.length <= budget) {
        fitting = latest;
        least = quality + 1;
      } else {
        tooLong = latest;
      }
    }
    return fitting == null ? tooLong.file : fitting.file;
  }

  private static int guess(long budget, Trial latest, @Nullable Trial previous) {
    double slope = USUAL_SLOPE;
    if (previous != null) {
      double measured =
          (latest.logBytes() - previous.logBytes())
              / (fineness(latest.quality) - fineness(previous.quality));
      slope = measured > 0 ? measured : slope;
    }
    double wanted =
        fineness(latest.quality) + (StrictMath.log((double) budget) - latest.logBytes()) / slope;
    int quality = 100;
    while (quality > 1 && fineness(quality) > wanted) {
      quality--;
    }
    return quality;
  }

  /** Minus the logarithm of JPEG's step, tempered at both ends to suit the other formats too. */
  private static double fineness(int quality) {
    return StrictMath.log((quality + 30.0) / (106 - quality)) * 0.8;
  }
}
