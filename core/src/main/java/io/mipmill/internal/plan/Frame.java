package io.mipmill.internal.plan;

/**
 * Where a scaled picture lies in an output, along one upright axis.
 *
 * @param scaled the picture's length in whole pixels, before any crop
 * @param exact that length before rounding
 * @param canvas the length that is rendered: shorter after a crop, longer with padding
 * @param before how much of the difference lies to the left or above
 * @param written the output's length: less than the canvas if the pixels decide what is cut off
 */
public record Frame(long scaled, double exact, long canvas, long before, long written) {
  /** Returns a frame that is neither cropped nor padded. */
  public static Frame of(long scaled, double exact) {
    return new Frame(scaled, Math.max(1, exact), scaled, 0, scaled);
  }

  /** Returns how much of the picture the canvas shows. */
  public int visible() {
    return Math.toIntExact(Math.min(scaled, canvas));
  }

  /** Returns how much of the picture is cut off before that. */
  public long crop() {
    return scaled > canvas ? before : 0;
  }

  /** Returns how much padding lies before it. */
  public int inset() {
    return Math.toIntExact(scaled < canvas ? before : 0);
  }

  /** Returns the length that the whole picture is scaled to. */
  double extent(boolean trueScale) {
    return trueScale ? exact : (double) scaled;
  }

  /**
   * Crops or pads to a length, with so many halves of the difference before the picture.
   *
   * @param toEven whether a crop rounds half to even, as torchvision's CenterCrop does, and not
   *     down
   */
  Frame on(int length, int halves, boolean toEven) {
    long twice = Math.abs(scaled - length) * halves;
    return at(length, toEven && scaled > length ? (long) Math.rint(twice / 2.0) : twice / 2);
  }

  /** Crops around a fraction of the picture. Padding is even. */
  Frame around(int length, double fraction) {
    long start = Math.round(fraction * scaled - length / 2.0);
    return scaled <= length
        ? on(length, 1, false)
        : at(length, Math.max(0, Math.min(scaled - length, start)));
  }

  /** Leaves a crop until the picture has been seen. Padding is even. */
  Frame cutLater(int length) {
    return scaled <= length ? on(length, 1, false) : new Frame(scaled, exact, scaled, 0, length);
  }

  private Frame at(int length, long offset) {
    return new Frame(scaled, exact, length, offset, length);
  }
}
