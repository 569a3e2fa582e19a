package io.mipmill.internal.facts;

import static io.mipmill.internal.facts.Swatches.ALPHA;
import static io.mipmill.internal.facts.Swatches.BLUE;
import static io.mipmill.internal.facts.Swatches.GREEN;
import static io.mipmill.internal.facts.Swatches.RED;
import static io.mipmill.internal.facts.Swatches.level;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Writes the ThumbHash placeholder format: a string of bit fields, the first lowest. */
final class ThumbHash {
  private static final int LONGEST = 32;

  private final byte[] bytes = new byte[LONGEST];
  private int bits;

  private ThumbHash() {}

  /** The mean of a channel, and the triangle of its lowest frequencies. */
  private record Terms(double mean, List<Double> waves) {
    static Terms of(Swatches picture, IntToDoubleFunction measure, int columns, int rows) {
      double[][] spectrum = picture.spectrum(measure, columns, rows);
      List<Double> waves = new ArrayList<>();
      for (int v = 0; v < rows; v++) {
        for (int u = v == 0 ? 1 : 0; u * rows + v * columns < columns * rows; u++) {
          waves.add(spectrum[v][u]);
        }
      }
      return new Terms(spectrum[0][0], waves);
    }

    double largest() {
      return waves.stream().mapToDouble(Math::abs).max().orElseThrow();
    }
  }

  /** Returns the hash in Base64, for a picture whose true sides are these. */
  static String of(Swatches picture, int width, int height) {
    double cover = picture.mean(color -> level(color, ALPHA));
    boolean clear = cover < 255;
    boolean wide = width > height;
    int most = clear ? 5 : 7;
    int least =
        (int)
            Math.max(
                1, Math.round((double) most * Math.min(width, height) / Math.max(width, height)));
    IntToDoubleFunction r = overMean(picture, RED, cover);
    IntToDoubleFunction g = overMean(picture, GREEN, cover);
    IntToDoubleFunction b = overMean(picture, BLUE, cover);
    Terms light =
        Terms.of(
            picture,
            c -> (r.applyAsDouble(c) + g.applyAsDouble(c) + b.applyAsDouble(c)) / 3,
            wide ? most : Math.max(3, least),
            wide ? Math.max(3, least) : most);
    Terms yellow =
        Terms.of(
            picture, c -> (r.applyAsDouble(c) + g.applyAsDouble(c)) / 2 - b.applyAsDouble(c), 3, 3);
    Terms red = Terms.of(picture, c -> r.applyAsDouble(c) - g.applyAsDouble(c), 3, 3);

    ThumbHash hash = new ThumbHash();
    hash.putShare(light.mean, 6);
    hash.putShare((yellow.mean + 1) / 2, 6);
    hash.putShare((red.mean + 1) / 2, 6);
    hash.putShare(light.largest(), 5);
    hash.put(clear ? 1 : 0, 1);
    hash.put(least, 3);
    hash.putShare(yellow.largest(), 6);
    hash.putShare(red.largest(), 6);
    hash.put(wide ? 1 : 0, 1);
    List<Terms> channels = new ArrayList<>(List.of(light, yellow, red));
    if (clear) {
      Terms alpha = Terms.of(picture, color -> level(color, ALPHA) / 255.0, 5, 5);
      hash.putShare(alpha.mean, 4);
      hash.putShare(alpha.largest(), 4);
      channels.add(alpha);
    }
    for (Terms terms : channels) {
      double largest = terms.largest();
      terms.waves.forEach(wave -> hash.putShare(largest == 0 ? 0 : (1 + wave / largest) / 2, 4));
    }
    return Base64.getEncoder().encodeToString(Arrays.copyOf(hash.bytes, (hash.bits + 7) / 8));
  }

  /** Returns a channel, from 0 to 1, laid over the mean of what is visible of it. */
  private static IntToDoubleFunction overMean(Swatches picture, int channel, double cover) {
    double mean =
        cover == 0 ? 0 : picture.mean(color -> level(color, channel) * level(color, ALPHA)) / cover;
    return color -> (mean + (level(color, channel) - mean) * level(color, ALPHA) / 255) / 255;
  }

  private void putShare(double share, int count) {
    put((int) Math.round(Math.max(0, Math.min(1, share)) * ((1 << count) - 1)), count);
  }

  private void put(int value, int count) {
    for (int i = 0; i < count; i++, bits++) {
      bytes[bits / 8] |= (byte) ((value >> i & 1) << (bits % 8));
    }
  }
}
