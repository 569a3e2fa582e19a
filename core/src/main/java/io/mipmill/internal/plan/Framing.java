package io.mipmill.internal.plan;

import io.mipmill.internal.option.Geometry;
import io.mipmill.internal.option.Geometry.Box;
import io.mipmill.internal.option.Geometry.Mode;
import io.mipmill.internal.option.Gravity;
import io.mipmill.internal.option.Match;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PictureOptions.Placement;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** The two frames that a geometry gives an upright picture. Ratios are exact, never floats. */
record Framing(Frame x, Frame y) {
  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  // Attention holds the uncut picture, which for a thin source can be of any length.
  private static final double MOST_PIXELS_SEARCHED = 64e6;
  private static final double MOST_BOXES_SEARCHED = 4;

  static Framing of(Box box, int width, int height, PictureOptions options) {
    if (box.mode() == Mode.STRETCH) {
      return new Framing(Frame.of(box.width(), box.width()), Frame.of(box.height(), box.height()));
    }
    boolean fills = box.mode() == Mode.COVER || box.mode() == Mode.OUTSIDE;
    boolean widthIsTighter = (long) box.width() * height <= (long) box.height() * width;
    boolean byWidth =
        box.height() == Box.FREE || (box.width() != Box.FREE && widthIsTighter != fills);
    int from = byWidth ? width : height;
    int wanted = byWidth ? box.width() : box.height();
    Placement placement = options.placement();
    boolean asTorchvision = fills && options.match() != Match.NONE;
    boolean mustFill =
        box.mode() == Mode.COVER || asTorchvision || (fills && placement.crop() != null);
    int to = placement.enlarge() || mustFill ? wanted : Math.min(wanted, from);
    Framing scaled =
        asTorchvision
            ? new Framing(truncated(width, to, from), truncated(height, to, from))
            : scaled(width, height, BigDecimal.valueOf(to), BigDecimal.valueOf(from));
    return box.mode() == Mode.FIT || box.mode() == Mode.OUTSIDE
        ? scaled
        : scaled.on(box.width(), box.height(), options);
  }

  /** Crops or pads the scaled picture to a box, by gravity. */
  Framing on(int width, int height, PictureOptions options) {
    Placement placement = options.placement();
    Gravity gravity = placement.gravity();
    if (gravity instanceof Gravity.FocalPoint given) {
      Gravity.FocalPoint point = given.turned(placement.quarterTurns());
      return new Framing(x.around(width, point.x()), y.around(height, point.y()));
    }
    double whole = (double) x.scaled() * y.scaled();
    if (gravity instanceof Gravity.Attention
        && whole <= Math.max(MOST_PIXELS_SEARCHED, MOST_BOXES_SEARCHED * width * height)) {
      return new Framing(x.cutLater(width), y.cutLater(height));
    }
    Gravity.Compass side =
        gravity instanceof Gravity.Compass given ? given : Gravity.Compass.CENTER;
    boolean toEven = options.match() != Match.NONE;
    return new Framing(
        x.on(width, side.halvesLeft(), toEven), y.on(height, side.halvesAbove(), toEven));
  }

  static Framing of(Geometry.Scale scale, int width, int height) {
    return scaled(width, height, scale.percent(), HUNDRED);
  }

  static Framing ofLevel(int level, int width, int height) {
    return new Framing(halved(width, level), halved(height, level));
  }

  /** Returns the first level that is one pixel. */
  static int lastLevel(int width, int height) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(Math.max(width, height));
  }

  /** Returns a side as torchvision's Resize gives it. */
  private static Frame truncated(int side, int to, int from) {
    return Frame.of(Math.max(1, (long) side * to / from), (double) side * to / from);
  }

  private static Frame halved(int side, int level) {
    return Frame.of(Math.max(1, side >> level), Math.scalb((double) side, -level));
  }

  private static Framing scaled(int width, int height, BigDecimal to, BigDecimal from) {
    return new Framing(scaled(width, to, from), scaled(height, to, from));
  }

  private static Frame scaled(int side, BigDecimal to, BigDecimal from) {
    BigDecimal product = to.multiply(BigDecimal.valueOf(side));
    long rounded = product.divide(from, 0, RoundingMode.HALF_UP).longValueExact();
    return Frame.of(Math.max(1, rounded), product.doubleValue() / from.doubleValue());
  }
}
