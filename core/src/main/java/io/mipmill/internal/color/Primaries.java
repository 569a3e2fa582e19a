package io.mipmill.internal.color;

import org.jspecify.annotations.Nullable;

/** Matrices from linear RGB to XYZ under D50, the common ground of ICC profiles. */
final class Primaries {
  static final double[] D50 = {0.9642, 1, 0.8249};

  private static final Matrix BRADFORD =
      new Matrix(0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296);

  static final Matrix SRGB_TO_XYZ = of(0.3127, 0.3290, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06);
  static final Matrix XYZ_TO_SRGB = SRGB_TO_XYZ.inverse();

  /** The sRGB profiles in circulation differ from each other by less. */
  private static final double ROUNDING = 0.002;

  /** No real colour space needs a coefficient near this. */
  private static final double ABSURD = 50;

  private Primaries() {}

  /** Takes the chromaticities of white, red, green and blue. */
  static Matrix of(
      double wx, double wy, double rx, double ry, double gx, double gy, double bx, double by) {
    Matrix unscaled = new Matrix(rx, gx, bx, ry, gy, by, 1 - rx - ry, 1 - gx - gy, 1 - bx - by);
    double[] amounts = unscaled.inverse().apply(wx / wy, 1, (1 - wx - wy) / wy);
    return adapted(unscaled.times(diagonal(amounts[0], amounts[1], amounts[2])));
  }

  /** Returns the matrix with its white moved to D50, where a well-made profile has it already. */
  static Matrix adapted(Matrix toXyz) {
    double[] from = BRADFORD.times(toXyz).apply(1, 1, 1);
    double[] to = BRADFORD.apply(D50[0], D50[1], D50[2]);
    Matrix gains = diagonal(to[0] / from[0], to[1] / from[1], to[2] / from[2]);
    return BRADFORD.inverse().times(gains).times(BRADFORD).times(toXyz);
  }

  /** Whether the three primaries span a colour space at all. */
  static boolean isPlausible(Matrix toXyz) {
    Matrix toSrgb = XYZ_TO_SRGB.times(toXyz);
    return distanceFromIdentity(toSrgb) < ABSURD && distanceFromIdentity(toSrgb.inverse()) < ABSURD;
  }

  /** Returns the matrix to linear sRGB, or null if the primaries are sRGB's. */
  static @Nullable Matrix toSrgb(Matrix toXyz) {
    Matrix toSrgb = XYZ_TO_SRGB.times(toXyz);
    return distanceFromIdentity(toSrgb) < ROUNDING ? null : toSrgb;
  }

  private static double distanceFromIdentity(Matrix m) {
    double[] differences = {
      m.a() - 1, m.b(), m.c(), m.d(), m.e() - 1, m.f(), m.g(), m.h(), m.i() - 1
    };
    double largest = 0;
    for (double difference : differences) {
      largest = Math.max(largest, Math.abs(difference));
    }
    return largest;
  }

  private static Matrix diagonal(double x, double y, double z) {
    return new Matrix(x, 0, 0, 0, y, 0, 0, 0, z);
  }
}
