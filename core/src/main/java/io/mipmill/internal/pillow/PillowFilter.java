package io.mipmill.internal.pillow;

/**
 * Pillow's filters. They are not shared with the float passes, because the order of operations
 * decides how a weight rounds.
 */
public enum PillowFilter {
  NEAREST(0),
  BOX(0.5),
  /** Pillow's {@code BILINEAR}. */
  TRIANGLE(1),
  /** Pillow's {@code BICUBIC}. */
  CATROM(2),
  LANCZOS3(3);

  private final double radius;

  PillowFilter(double radius) {
    this.radius = radius;
  }

  double radius() {
    return radius;
  }

  double weight(double x) {
    double far = Math.abs(x);
    return switch (this) {
      case NEAREST, BOX -> x > -0.5 && x <= 0.5 ? 1 : 0;
      case TRIANGLE -> Math.max(0, 1 - far);
      case CATROM -> cubic(far);
      case LANCZOS3 -> x >= -3 && x < 3 ? sinc(x) * sinc(x / 3) : 0;
    };
  }

  private static double cubic(double far) {
    if (far < 1) {
      return (1.5 * far - 2.5) * far * far + 1;
    }
    return far < 2 ? (((far - 5) * far + 8) * far - 4) * -0.5 : 0;
  }

  private static double sinc(double x) {
    double angle = x * Math.PI;
    return x == 0 ? 1 : Math.sin(angle) / angle;
  }
}
