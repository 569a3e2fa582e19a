package io.mipmill.internal.pillow;

/**
 * The resampling of one axis, and the part of the result that is kept.
 *
 * @param source the picture's length in source samples; fractional if the last lies partly outside
 * @param scaled its length once resized
 * @param first the first resized sample that is kept
 * @param count how many are kept
 */
public record PillowAxis(double source, long scaled, long first, int count) {

  /** Returns an axis of which nothing is cut off. */
  public static PillowAxis whole(double source, int scaled) {
    return new PillowAxis(source, scaled, 0, scaled);
  }

  int sourceCount() {
    return (int) Math.ceil(source);
  }

  double ratio() {
    return source / scaled;
  }

  boolean keepsScale() {
    return source == scaled;
  }

  /** Returns the most source samples that one result has. */
  int taps(PillowFilter filter) {
    return (int) Math.min(sourceCount(), 2 * filter.radius() * Math.max(1, ratio()) + 2);
  }
}
