package io.mipmill.internal.facts;

import static io.mipmill.internal.facts.Swatches.level;

import io.mipmill.internal.color.Curve;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the BlurHash placeholder format, with four terms along the long side and three across. */
final class BlurHash {
  private static final String DIGITS =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz#$%*+,-.:;=?@[]^_{|}~";
  private static final double[] LIGHT =
      IntStream.range(0, 256).mapToDouble(level -> Curve.SRGB.toLinear(level / 255.0)).toArray();

  private BlurHash() {}

  /** The format has no alpha, so the picture is laid over white. */
  static String of(Swatches picture, boolean tall) {
    int columns = tall ? 3 : 4;
    int rows = tall ? 4 : 3;
    List<double[][]> channels =
        Stream.of(Swatches.RED, Swatches.GREEN, Swatches.BLUE)
            .map(channel -> picture.spectrum(color -> overWhite(color, channel), columns, rows))
            .toList();
    double largest = 0;
    int mean = 0;
    for (double[][] terms : channels) {
      mean = mean << 8 | (int) Math.round(255 * Curve.SRGB.toStored(terms[0][0]));
      for (int i = 1; i < columns * rows; i++) {
        largest = Math.max(largest, Math.abs(2 * terms[i / columns][i % columns]));
      }
    }
    int range = step(largest * 166 - 0.5, 82);

    StringBuilder hash = new StringBuilder();
    append(hash, columns - 1 + 9 * (rows - 1), 1);
    append(hash, range, 1);
    append(hash, mean, 4);
    for (int i = 1; i < columns * rows; i++) {
      int wave = 0;
      for (double[][] terms : channels) {
        double share = 2 * terms[i / columns][i % columns] * 166 / (range + 1);
        wave = 19 * wave + step(9 * Math.copySign(Math.sqrt(Math.abs(share)), share) + 9.5, 18);
      }
      append(hash, wave, 2);
    }
    return hash.toString();
  }

  private static double overWhite(int color, int channel) {
    return 1 + (LIGHT[level(color, channel)] - 1) * level(color, Swatches.ALPHA) / 255;
  }

  private static int step(double value, int most) {
    return (int) Math.max(0, Math.min(most, value));
  }

  private static void append(StringBuilder hash, int value, int digits) {
    if (digits > 1) {
      append(hash, value / DIGITS.length(), digits - 1);
    }
    hash.append(DIGITS.charAt(value % DIGITS.length()));
  }
}
