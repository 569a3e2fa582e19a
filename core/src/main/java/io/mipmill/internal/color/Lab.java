package io.mipmill.internal.color;

import io.mipmill.internal.pixel.Shape;

/** Converts CIELAB under D50 to sRGB. */
public final class Lab {
  private static final double KNEE = 6.0 / 29;
  private static final char[] TO_STORED = new char[ColorSamples.FULL + 1];

  static {
    for (int linear = 0; linear <= ColorSamples.FULL; linear++) {
      TO_STORED[linear] =
          (char) ColorSamples.quantize(Curve.SRGB.toStored(linear / (double) ColorSamples.FULL));
    }
  }

  private Lab() {}

  /**
   * Converts a row in place, leaving alpha alone.
   *
   * @param signed whether a and b are in two's complement, as in TIFF's CIELab, and not offset by
   *     half their range, as in ICCLab and Photoshop
   */
  public static void toSrgb(byte[] row, Shape shape, boolean signed) {
    int depth = shape.depth();
    int channels = shape.layout().channels();
    for (int at = 0; at < shape.width() * channels; at += channels) {
      double y = (100.0 * ColorSamples.get(row, at, depth) / ColorSamples.FULL + 16) / 116;
      double x = y + chroma(row, at + 1, depth, signed) / 500;
      double z = y - chroma(row, at + 2, depth, signed) / 200;
      double[] linear =
          Primaries.XYZ_TO_SRGB.apply(
              Primaries.D50[0] * expand(x), expand(y), Primaries.D50[2] * expand(z));
      for (int channel = 0; channel < 3; channel++) {
        ColorSamples.set(
            row, at + channel, depth, TO_STORED[ColorSamples.quantize(linear[channel])]);
      }
    }
  }

  private static double chroma(byte[] row, int index, int depth, boolean signed) {
    int value = depth == 8 ? row[index] << 8 : ColorSamples.get(row, index, depth);
    return (short) (signed ? value : value ^ 0x8000) / 256.0;
  }

  private static double expand(double t) {
    return t > KNEE ? t * t * t : 3 * KNEE * KNEE * (t - 4.0 / 29);
  }
}
