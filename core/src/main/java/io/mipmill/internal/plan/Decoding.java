package io.mipmill.internal.plan;

import io.mipmill.internal.codec.Compression;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.util.List;

/**
 * The shortcuts that a decoder takes.
 *
 * <p>A JPEG can be reduced as it is decoded. The decoder averages encoded values, which darkens
 * fine detail whatever the output size, so no fixed margin is safe: 36 dB is possible at twice the
 * output's size. The header tells how much detail there is, in the bits that were spent at its
 * quantisation steps.
 *
 * @param eighths the scale: a power of two, since only those have SIMD transforms
 * @param coarseColor see {@link Decoder#rowsWithCoarseColor}
 */
public record Decoding(int eighths, boolean coarseColor) {
  static final Decoding EXACT = new Decoding(Decoder.FULL_SCALE, false);

  /** Six above the promised 48 dB, since the estimate has a standard deviation of 3.4. */
  private static final double LEAST_DECIBELS = 54;

  /** Halving a camera's full-size picture, which is soft by the pixel, never fell far short. */
  private static final double LEAST_DECIBELS_HALVING_LARGE = 52;

  private static final long LARGE_PIXELS = 6_000_000;

  /** The decoded picture is at least this many times the largest output. */
  private static final double LEAST_MARGIN = 1.45;

  /** Past this the error that is left is darkening, which further reduction does not hide. */
  private static final double USEFUL_MARGIN = 8;

  // Colour may stay coarse in a large picture that is reduced far and has no extreme detail.
  private static final long COARSE_COLOR_PIXELS = 4_000_000;
  private static final double COARSE_COLOR_MARGIN = 2.5;
  private static final double COARSE_COLOR_DECIBELS = 47;

  /** Chooses for all the configured sizes, whichever are due. */
  static Decoding choose(Decoder decoder, List<Target> targets) {
    if (!targets.stream().allMatch(target -> target.options().allowsShortcuts())) {
      return EXACT;
    }
    Shape source = decoder.header().shape();
    double largest = targets.stream().mapToDouble(target -> scale(source, target)).max().orElse(1);
    return new Decoding(decoder.eighthsFor(largest), false);
  }

  private static double scale(Shape source, Target target) {
    boolean turned = target.orientation().transposes();
    return Math.max(
        target.x().scaled() / (double) (turned ? source.height() : source.width()),
        target.y().scaled() / (double) (turned ? source.width() : source.height()));
  }

  static Decoding choose(
      Shape source, Compression compression, long fileBytes, List<Target> targets) {
    double largest = 0;
    for (Target target : targets) {
      if (!target.options().allowsShortcuts()) {
        return EXACT;
      }
      boolean turned = target.orientation().transposes();
      largest =
          Math.max(
              largest, target.x().scaled() / (double) (turned ? source.height() : source.width()));
      largest =
          Math.max(
              largest, target.y().scaled() / (double) (turned ? source.width() : source.height()));
    }
    double bitsPerPixel = 8.0 * (fileBytes - compression.headerBytes()) / source.pixels();
    for (int eighths = 1; eighths < Decoder.FULL_SCALE; eighths *= 2) {
      double margin = eighths / (Decoder.FULL_SCALE * largest);
      boolean halvesLarge = 2 * eighths == Decoder.FULL_SCALE && source.pixels() >= LARGE_PIXELS;
      double least = halvesLarge ? LEAST_DECIBELS_HALVING_LARGE : LEAST_DECIBELS;
      if (margin >= LEAST_MARGIN && decibels(compression, bitsPerPixel, eighths, margin) >= least) {
        return new Decoding(eighths, false);
      }
    }
    boolean coarseColor =
        source.pixels() >= COARSE_COLOR_PIXELS
            && 1 / largest >= COARSE_COLOR_MARGIN
            && decibels(compression, bitsPerPixel, Decoder.FULL_SCALE / 2, 2)
                >= COARSE_COLOR_DECIBELS;
    return new Decoding(Decoder.FULL_SCALE, coarseColor);
  }

  /** Starts the one decode. */
  public RowReader start(Decoder decoder) {
    return coarseColor ? decoder.rowsWithCoarseColor() : decoder.rows(eighths);
  }

  double scale() {
    return eighths / (double) Decoder.FULL_SCALE;
  }

  /** Returns the sharpening that undoes the blur of averaging so many pixels. */
  double restoration() {
    return (1 - scale() * scale()) / 24;
  }

  /** Estimates the PSNR against the exact result; docs/performance.md says how it was fitted. */
  private static double decibels(
      Compression compression, double bitsPerPixel, int eighths, double margin) {
    double aliasing = margin < 2 ? 6 * log2(margin / 2) : 0;
    return 52.87
        - 4.4 * log2(bitsPerPixel)
        - 2.48 * log2(compression.meanStep())
        + 2.09 * log2(compression.samplesPerPixel())
        + 2.84 * log2(eighths)
        + 1.13 * log2(Math.min(margin, USEFUL_MARGIN))
        + aliasing;
  }

  private static double log2(double value) {
    return StrictMath.log(value) / StrictMath.log(2);
  }
}
