package io.mipmill.internal.color;

import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.Shape;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a source's grey or RGB samples mean.
 *
 * @param curves red, green and blue; grey uses the first. Equal curves are equal objects, and one
 *     that is sRGB's in all but rounding is {@link Curve#SRGB}, which has a fast kernel
 * @param toSrgb from linear source to linear sRGB, unless the primaries are sRGB's
 * @param converter for what no curve can do, such as a profile made of tables; the curves and the
 *     matrix describe its result
 * @param profile the RGB profile that {@code color=keep} embeds
 */
@SuppressWarnings("ArrayRecordComponent")
public record SourceColor(
    List<Curve> curves,
    @Nullable Matrix toSrgb,
    @Nullable RowConverter converter,
    byte @Nullable [] profile) {

  public static final SourceColor SRGB =
      new SourceColor(List.of(Curve.SRGB, Curve.SRGB, Curve.SRGB), null, null, null);

  /**
   * Takes the exponent that turned light into stored values, as PNG's gAMA gives it. Writers mean
   * sRGB by 1/2.2, and nothing by an absurd value.
   */
  public static SourceColor ofGamma(double exponent) {
    if (Math.abs(exponent - 1 / 2.2) < 0.001 || !(exponent >= 0.05 && exponent <= 20)) {
      return SRGB;
    }
    return of(exponent == 1 ? Curve.LINEAR : ParametricCurve.power(1 / exponent));
  }

  public static SourceColor adobeRgb() {
    return of(ParametricCurve.power(563 / 256.0))
        .withChromaticities(0.3127, 0.3290, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06);
  }

  static SourceColor of(Curve curve) {
    return new SourceColor(List.of(curve, curve, curve), null, null, null);
  }

  /** Returns these curves with another white, red, green and blue, unless those make no sense. */
  public SourceColor withChromaticities(
      double wx, double wy, double rx, double ry, double gx, double gy, double bx, double by) {
    Matrix toXyz = Primaries.of(wx, wy, rx, ry, gx, gy, bx, by);
    return Primaries.isPlausible(toXyz)
        ? new SourceColor(curves, Primaries.toSrgb(toXyz), null, null)
        : this;
  }

  /** Returns the other if it means the same, since its profile can be kept; else this one. */
  public SourceColor orAlike(SourceColor other) {
    boolean alike = converter == null && other.converter == null && other.profile != null;
    for (int corner = 1; alike && corner < 8; corner++) {
      double[] own = linearSrgb(corner);
      double[] others = other.linearSrgb(corner);
      alike = IntStream.range(0, 3).allMatch(c -> Math.abs(own[c] - others[c]) < 0.004);
    }
    return alike ? other : this;
  }

  /** Returns the colour whose channels are half on where this number has a bit. */
  private double[] linearSrgb(int corner) {
    double[] linear = new double[3];
    Arrays.setAll(linear, c -> curves.get(c).toLinear((corner >> c & 1) / 2.0));
    return toSrgb == null ? linear : toSrgb.apply(linear[0], linear[1], linear[2]);
  }

  /** Returns this meaning for samples that run from 16 to 235, or 256 times that. */
  public SourceColor inVideoRange() {
    RowConverter next = converter;
    RowConverter expanding =
        (row, shape) -> {
          int channels = shape.layout().channels();
          double level = shape.depth() == 8 ? 257 : 256;
          for (int i = 0; i < shape.width() * channels; i++) {
            if (i % channels < shape.layout().colors()) {
              double stored = ColorSamples.get(row, i, shape.depth()) / level;
              ColorSamples.set(row, i, shape.depth(), ColorSamples.quantize((stored - 16) / 219));
            }
          }
          if (next != null) {
            next.convert(row, shape);
          }
        };
    return new SourceColor(curves, toSrgb, expanding, null);
  }

  /** Returns what a grey picture means once its samples are repeated as red, green and blue. */
  public SourceColor forGrayAsColor() {
    RowConverter ofGray = converter;
    if (ofGray == null) {
      return of(curves.get(0));
    }
    RowConverter ofColor =
        (row, shape) -> {
          Layout layout = Layout.of(false, shape.layout().hasAlpha());
          Shape gray = new Shape(shape.width(), 1, layout, shape.depth());
          byte[] grays = new byte[gray.rowBytes()];
          Pixels.copy(row, 0, shape, 0, grays, 0, layout);
          ofGray.convert(grays, gray);
          Pixels.copy(grays, 0, gray, 0, row, 0, shape.layout());
        };
    return new SourceColor(Collections.nCopies(3, curves.get(0)), null, ofColor, null);
  }

  /** Converts a row of stored samples in place, leaving alpha alone. */
  public interface RowConverter {
    void convert(byte[] row, Shape shape);
  }
}
