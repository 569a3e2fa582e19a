package io.mipmill.internal.warp;

import io.mipmill.internal.option.Quad;
import io.mipmill.internal.option.Quad.Corner;
import io.mipmill.internal.pixel.Orientation;

/**
 * A map of the plane that keeps lines straight: a point goes to (u / w, v / w). A pixel is the unit
 * square right of and below its coordinates.
 */
public record Homography(Linear u, Linear v, Linear w) {
  private static final Linear ONE = new Linear(0, 0, 1);

  static final Homography IDENTITY = scaling(1, 1);

  /** The function {@code perX * x + perY * y + constant}. */
  public record Linear(double perX, double perY, double constant) {
    public double at(double x, double y) {
      return perX * x + perY * y + constant;
    }

    Linear times(double factor) {
      return new Linear(perX * factor, perY * factor, constant * factor);
    }

    Linear plus(Linear other) {
      return new Linear(perX + other.perX, perY + other.perY, constant + other.constant);
    }

    private Linear after(Homography map) {
      return map.u.times(perX).plus(map.v.times(perY)).plus(map.w.times(constant));
    }
  }

  public static Homography scaling(double x, double y) {
    return new Homography(new Linear(x, 0, 0), new Linear(0, y, 0), ONE);
  }

  public static Homography moving(double x, double y) {
    return new Homography(new Linear(1, 0, x), new Linear(0, 1, y), ONE);
  }

  /** Turns clockwise about the origin, with y pointing down. Right angles are exact. */
  static Homography turning(double degrees) {
    double cos = Math.cos(Math.toRadians(degrees % 360));
    double sin = Math.sin(Math.toRadians(degrees % 360));
    if (degrees % 90 == 0) {
      cos = Math.rint(cos);
      sin = Math.rint(sin);
    }
    return new Homography(new Linear(cos, -sin, 0), new Linear(sin, cos, 0), ONE);
  }

  /** Takes the unit square to a convex quad. All over the square, w is positive. */
  static Homography onto(Quad quad) {
    Corner a = quad.corners().get(0);
    Corner b = quad.corners().get(1);
    Corner c = quad.corners().get(2);
    Corner d = quad.corners().get(3);
    // The w of a corner is in proportion to the triangle that the other three make.
    double atB = area(c, d, a) / area(b, c, d);
    double atD = area(a, b, c) / area(b, c, d);
    return new Homography(
        new Linear(b.x() * atB - a.x(), d.x() * atD - a.x(), a.x()),
        new Linear(b.y() * atB - a.y(), d.y() * atD - a.y(), a.y()),
        new Linear(atB - 1, atD - 1, 1));
  }

  /** Takes an upright picture of this size to its stored rows. */
  public static Homography toStored(Orientation orientation, int width, int height) {
    Linear x = orientation.mirrorsX() ? new Linear(-1, 0, width) : new Linear(1, 0, 0);
    Linear y = orientation.mirrorsY() ? new Linear(0, -1, height) : new Linear(0, 1, 0);
    return orientation.transposes() ? new Homography(y, x, ONE) : new Homography(x, y, ONE);
  }

  public Homography then(Homography next) {
    return new Homography(next.u.after(this), next.v.after(this), next.w.after(this));
  }

  public double x(double x, double y) {
    return u.at(x, y) / w.at(x, y);
  }

  public double y(double x, double y) {
    return v.at(x, y) / w.at(x, y);
  }

  /** Returns the map without perspective that behaves as this one does near a point. */
  Homography near(double x, double y) {
    double scale = 1 / w.at(x, y);
    return new Homography(
        u.plus(w.times(-x(x, y))).times(scale), v.plus(w.times(-y(x, y))).times(scale), ONE);
  }

  private static double area(Corner a, Corner b, Corner c) {
    return (b.x() - a.x()) * (c.y() - a.y()) - (b.y() - a.y()) * (c.x() - a.x());
  }
}
