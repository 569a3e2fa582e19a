package io.mipmill.internal.quick;

import io.mipmill.internal.option.PictureOptions.Distance;
import io.mipmill.internal.pixel.Layout;

/**
 * Measures how far apart pixels are, by their top eight bits. Each pixel is first turned into a
 * key: its alpha, above the 24 bits that are compared. The loops have no table and no branch, so
 * that they become vectors.
 */
final class PixelDistances {
  private static final int COLOR = 0xffffff;

  private final Distance distance;
  private final boolean hasAlpha;

  PixelDistances(Distance distance, Layout layout) {
    // The luma of a grey is the grey, so this measures the plain difference.
    this.distance = layout.hasColor() ? distance : Distance.LUMA;
    this.hasAlpha = layout.hasAlpha();
  }

  /** Returns the distance from black to a grey of so many levels. */
  int ofLevels(int levels) {
    return switch (distance) {
      case INTERLEAVED -> 7 * spread(levels);
      case WEIGHTED -> 9 * levels * levels;
      case MAX_CHANNEL, LUMA -> levels;
    };
  }

  /** Turns 0xAARRGGBB colours into their keys. */
  void toKeys(int[] colors, int count) {
    if (hasAlpha) {
      putOverBlack(colors, count);
    }
    if (distance == Distance.INTERLEAVED) {
      interleave(colors, count);
    } else if (distance == Distance.LUMA) {
      takeLuma(colors, count);
    }
  }

  /** Measures between two rows of keys, pixel by pixel. */
  void measure(int[] first, int[] second, int[] gaps, int count) {
    switch (distance) {
      case INTERLEAVED, LUMA -> {
        for (int x = 0; x < count; x++) {
          gaps[x] = Math.abs((first[x] & COLOR) - (second[x] & COLOR));
        }
      }
      case MAX_CHANNEL -> {
        for (int x = 0; x < count; x++) {
          int a = first[x];
          int b = second[x];
          gaps[x] = most(gap(a, b, 16), most(gap(a, b, 8), gap(a, b, 0)));
        }
      }
      case WEIGHTED -> {
        for (int x = 0; x < count; x++) {
          gaps[x] = weighted(first[x], second[x]);
        }
      }
    }
    for (int x = 0; hasAlpha && x < count; x++) {
      if (gap(first[x], second[x], 24) != 0) {
        gaps[x] = most(gaps[x], ofLevels(gap(first[x], second[x], 24)));
      }
    }
  }

  /** Colour that is hidden by transparency must not steer the scaler. */
  private static void putOverBlack(int[] colors, int count) {
    for (int x = 0; x < count; x++) {
      int argb = colors[x];
      colors[x] = (argb & ~COLOR) | shown(argb, 16) << 16 | shown(argb, 8) << 8 | shown(argb, 0);
    }
  }

  /** Returns a channel times alpha over 255, rounded down. */
  private static int shown(int argb, int shift) {
    return (level(argb, shift) * (argb >>> 24) * 0x8081) >>> 23;
  }

  private static void interleave(int[] colors, int count) {
    for (int x = 0; x < count; x++) {
      int argb = colors[x];
      colors[x] =
          (argb & ~COLOR)
              ^ spread(level(argb, 8)) << 2
              ^ spread(level(argb, 16)) << 1
              ^ spread(level(argb, 0));
    }
  }

  /** Returns a level with two zeros between its bits. */
  private static int spread(int level) {
    int fours = (level ^ level << 8) & 0x00f00f;
    int twos = (fours ^ fours << 4) & 0x0c30c3;
    return (twos ^ twos << 2) & 0x249249;
  }

  private static void takeLuma(int[] colors, int count) {
    for (int x = 0; x < count; x++) {
      int argb = colors[x];
      int luma = (77 * level(argb, 16) + 150 * level(argb, 8) + 29 * level(argb, 0)) >> 8;
      colors[x] = (argb & ~COLOR) | luma;
    }
  }

  /** The square of Riemersma's colour metric, in which red and blue count by the mean red. */
  private static int weighted(int a, int b) {
    int redness = (level(a, 16) + level(b, 16)) >> 1;
    int red = level(a, 16) - level(b, 16);
    int green = level(a, 8) - level(b, 8);
    int blue = level(a, 0) - level(b, 0);
    return (((512 + redness) * red * red) >> 8)
        + 4 * green * green
        + (((767 - redness) * blue * blue) >> 8);
  }

  private static int gap(int a, int b, int shift) {
    return Math.abs(level(a, shift) - level(b, shift));
  }

  private static int level(int argb, int shift) {
    return argb >> shift & 0xff;
  }

  /** Java 17 does not turn {@code Math.max} into vectors. */
  private static int most(int a, int b) {
    return a - ((a - b) & ((a - b) >> 31));
  }
}
