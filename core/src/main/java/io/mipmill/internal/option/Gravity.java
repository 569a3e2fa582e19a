package io.mipmill.internal.option;

import java.io.Serializable;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The part of a picture that a crop keeps, or of a canvas that a padded picture takes. */
public sealed interface Gravity extends Serializable {
  /** A side, a corner or the centre. */
  enum Compass implements Gravity {
    CENTER(1, 1),
    NORTH(1, 0),
    NORTHEAST(2, 0),
    EAST(2, 1),
    SOUTHEAST(2, 2),
    SOUTH(1, 2),
    SOUTHWEST(0, 2),
    WEST(0, 1),
    NORTHWEST(0, 0);

    private final int halvesLeft;
    private final int halvesAbove;

    Compass(int halvesLeft, int halvesAbove) {
      this.halvesLeft = halvesLeft;
      this.halvesAbove = halvesAbove;
    }

    /** Returns how many halves of the spare width lie to the left. */
    public int halvesLeft() {
      return halvesLeft;
    }

    /** Returns how many halves of the spare height lie above. */
    public int halvesAbove() {
      return halvesAbove;
    }
  }

  /** A point that a crop is centred on as far as it can be, in fractions of the upright picture. */
  record FocalPoint(double x, double y) implements Gravity {
    /** Returns where the point lies after so many clockwise quarter turns. */
    public FocalPoint turned(int quarters) {
      return Math.floorMod(quarters, 4) == 0 ? this : new FocalPoint(1 - y, x).turned(quarters - 1);
    }
  }

  /** Wherever the pixels suggest that the subject is. */
  record Attention() implements Gravity {}

  /** Reads values of {@code gravity}. */
  final class Text {
    private static final String ATTENTION = "attention";
    private static final Pattern POINT = Pattern.compile("([-+\\d./]+)\\s*x\\s*([-+\\d./]+)");
    private static final List<String> WORDS =
        Stream.concat(Values.labels(Compass.values()).stream(), Stream.of(ATTENTION)).toList();

    private Text() {}

    static String canonical(String text) {
      Matcher point = POINT.matcher(text);
      if (!point.matches() && !text.matches("[\\d.].*")) {
        return Values.oneOf(WORDS).canonical(text);
      }
      String advice = "is no focal point: give two fractions from 0 to 1, such as 0.3x0.6.";
      if (!point.matches()) {
        throw new IllegalArgumentException(advice);
      }
      try {
        Values.Syntax fraction = Values.number(0, 1);
        return fraction.canonical(point.group(1)) + "x" + fraction.canonical(point.group(2));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(advice, e);
      }
    }

    static Gravity gravity(String canonical) {
      Matcher point = POINT.matcher(canonical);
      if (point.matches()) {
        return new FocalPoint(
            Double.parseDouble(point.group(1)), Double.parseDouble(point.group(2)));
      }
      return canonical.equals(ATTENTION)
          ? new Attention()
          : Values.constant(Compass.class, canonical);
    }
  }
}
