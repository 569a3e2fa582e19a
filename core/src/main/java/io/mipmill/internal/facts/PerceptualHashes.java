package io.mipmill.internal.facts;

import java.util.Arrays;
import java.util.HexFormat;

/** The 64-bit hashes that the imagehash package defines, with the top left bit highest. */
final class PerceptualHashes {
  static final int SIDE = 8;

  /** Terms that are zero but for rounding must tie, or a blank picture would hash to noise. */
  private static final double NOISE = 1e-9;

  private PerceptualHashes() {}

  /** Says which of the lowest frequencies lie above their median. */
  static String phash(Swatches gray) {
    double[] terms =
        Arrays.stream(gray.spectrum(color -> Swatches.level(color, Swatches.BLUE), SIDE, SIDE))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    double[] sorted = terms.clone();
    Arrays.sort(sorted);
    double median = (sorted[terms.length / 2 - 1] + sorted[terms.length / 2]) / 2;
    long bits = 0;
    for (double term : terms) {
      bits = bits << 1 | (term > median + NOISE ? 1 : 0);
    }
    return HexFormat.of().toHexDigits(bits);
  }

  /** Says which pixels of a picture of 9x8 are brighter than their left neighbour. */
  static String dhash(Swatches gray) {
    long bits = 0;
    for (int i = 0; i < gray.argb().length; i++) {
      if (i % gray.width() != 0) {
        bits = bits << 1 | (gray.argb()[i] > gray.argb()[i - 1] ? 1 : 0);
      }
    }
    return HexFormat.of().toHexDigits(bits);
  }
}
