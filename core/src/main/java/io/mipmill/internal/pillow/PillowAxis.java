package io.mipmill.internal.pillow;

/**
 * The resampling of one axis, and the part of the result that is kept.
 *
 * @param source the picture's length in source samples
 * @param scaled its length once resized
 * @param first the first resized sample that is kept
 * @param count how many are kept
 */
public record PillowAxis(int source, long scaled, long first, int count) {

  /** Returns an axis of which nothing is cut off. */
  public static PillowAxis whole(int source, int scaled) {
    return new PillowAxis(source, scaled, 0, scaled);
  }

  double ratio() {
    return (double) source / scaled;
  }

  boolean keepsScale() {
    return source == scaled;
  }

  /** Returns the most source samples that one result has. */
  int taps(PillowFilter filter) {
    return (int) Math.min(source, 2 * filter.radius() * Math.max(1, ratio()) + 2);
  }
}
