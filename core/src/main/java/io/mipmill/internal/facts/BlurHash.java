package io.mipmill.internal.facts;

import static io.mipmill.internal.facts.Swatches.SIDE;

import io.mipmill.internal.color.Curve;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.util.List;
import java.util.stream.IntStream;

/** Writes the BlurHash placeholder format, with four terms along the long side and three across. */
final class BlurHash {
  private static final String DIGITS =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz#$%*+,-.:;=?@[]^_{|}~";
  private static final double[] LIGHT =
      IntStream.range(0, 256).mapToDouble(level -> Curve.SRGB.toLinear(level / 255.0)).toArray();

  private BlurHash() {}

  /** Takes an 8-bit sRGB picture. The format has no alpha, so it is laid over white. */
  static String of(Picture picture, boolean tall) {
    int columns = tall ? 3 : 4;
    int rows = tall ? 4 : 3;
    List<double[][]> channels =
        IntStream.range(0, 3)
            .mapToObj(c -> meanLight(picture, picture.shape().layout().hasColor() ? c : 0))
            .map(cells -> Swatches.spectrum(cells, columns, rows))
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

  /** Returns a square of cells, each the mean linear light of one channel over white. */
  private static double[] meanLight(Picture picture, int channel) {
    Shape shape = picture.shape();
    double[] cells = new double[SIDE * SIDE];
    for (int cell = 0; cell < cells.length; cell++) {
      int left = cell % SIDE * shape.width() / SIDE;
      int right = Math.max(left + 1, (cell % SIDE + 1) * shape.width() / SIDE);
      int top = cell / SIDE * shape.height() / SIDE;
      int bottom = Math.max(top + 1, (cell / SIDE + 1) * shape.height() / SIDE);
      for (int y = top; y < bottom; y++) {
        cells[cell] += light(picture, channel, y * shape.width() + left, right - left);
      }
      cells[cell] /= (right - left) * (bottom - top);
    }
    return cells;
  }

  private static double light(Picture picture, int channel, int first, int count) {
    byte[] samples = picture.samples();
    int step = picture.shape().layout().channels();
    boolean hasAlpha = picture.shape().layout().hasAlpha();
    double sum = 0;
    for (int at = first * step; at < (first + count) * step; at += step) {
      double light = LIGHT[samples[at + channel] & 0xff];
      sum += hasAlpha ? 1 + (light - 1) * (samples[at + step - 1] & 0xff) / 255 : light;
    }
    return sum;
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
