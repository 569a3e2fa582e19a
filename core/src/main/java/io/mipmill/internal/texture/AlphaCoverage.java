package io.mipmill.internal.texture;

/**
 * Keeps the share of texels that pass an alpha test. Averaging takes thin shapes below the
 * threshold, so that leaves and fences would fade with distance.
 */
final class AlphaCoverage {
  private static final int OPAQUE = 255;

  /** The least alpha that passes. */
  private final int threshold;

  private final double share;

  /** A texel passes if its alpha, from 0 to 1, is at least {@code test}. */
  AlphaCoverage(Texels full, double test) {
    this.threshold = (int) Math.ceil(test * OPAQUE - 1e-9);
    this.share = atLeast(histogram(full), threshold) / (double) full.count();
  }

  /** Stretches a level's alpha so that the most opaque texels pass, as many as are wanted. */
  void restore(Texels level) {
    int[] counts = histogram(level);
    long wanted = Math.round(share * level.count());
    if (atLeast(counts, threshold) == wanted) {
      return;
    }
    int pivot = OPAQUE;
    while (pivot > 1 && atLeast(counts, pivot) < Math.max(1, wanted)) {
      pivot--;
    }
    // A regular pattern averages to one value, of which only a part may pass.
    long tiesLeft = counts[pivot];
    long passesLeft = wanted - atLeast(counts, pivot + 1);
    for (int texel = 0; texel < level.count(); texel++) {
      int alpha = level.get(texel, Texels.ALPHA);
      if (alpha == pivot) {
        boolean passes = scattered(texel) * tiesLeft-- < passesLeft;
        passesLeft -= passes ? 1 : 0;
        int passing = pivot == OPAQUE ? OPAQUE : threshold;
        alpha = passes ? passing : threshold - 1;
      } else if (alpha < pivot) {
        alpha = alpha * threshold / pivot;
      } else {
        alpha = threshold + (alpha - pivot) * (OPAQUE - threshold) / (OPAQUE - pivot);
      }
      level.set(texel, Texels.ALPHA, alpha);
    }
  }

  /** Returns a number from 0 up to 1, evenly spread by the golden ratio. */
  private static double scattered(int texel) {
    return Integer.toUnsignedLong(texel * 0x9e3779b9) / 0x1p32;
  }

  private static int[] histogram(Texels level) {
    int[] counts = new int[OPAQUE + 1];
    for (int texel = 0; texel < level.count(); texel++) {
      counts[level.get(texel, Texels.ALPHA)]++;
    }
    return counts;
  }

  private static long atLeast(int[] counts, int alpha) {
    long sum = 0;
    for (int i = alpha; i < counts.length; i++) {
      sum += counts[i];
    }
    return sum;
  }
}
