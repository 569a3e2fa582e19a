package io.mipmill.internal.color;

/** A 3x3 matrix, row by row. */
public record Matrix(
    double a, double b, double c, double d, double e, double f, double g, double h, double i) {

  /** Returns the matrix that applies {@code first} and then this one. */
  Matrix times(Matrix first) {
    double[] x = apply(first.a, first.d, first.g);
    double[] y = apply(first.b, first.e, first.h);
    double[] z = apply(first.c, first.f, first.i);
    return new Matrix(x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]);
  }

  public double[] apply(double x, double y, double z) {
    return new double[] {a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z};
  }

  private double determinant() {
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  }

  public Matrix inverse() {
    double scale = 1 / determinant();
    return new Matrix(
        (e * i - f * h) * scale,
        (c * h - b * i) * scale,
        (b * f - c * e) * scale,
        (f * g - d * i) * scale,
        (a * i - c * g) * scale,
        (c * d - a * f) * scale,
        (d * h - e * g) * scale,
        (b * g - a * h) * scale,
        (a * e - b * d) * scale);
  }
}
