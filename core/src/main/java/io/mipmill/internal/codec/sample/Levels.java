package io.mipmill.internal.codec.sample;

import io.mipmill.internal.color.Curve;
import io.mipmill.internal.pixel.SampleRange;
import io.mipmill.internal.pixel.SampleRange.Between;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the stored values that become black and white, as {@code --range} asks.
 *
 * @param declared the range that the file states
 * @param noData the value that the file says is no measurement, or NaN
 * @param profiled whether the file says what its shades mean
 */
public record Levels(
    NumberType type,
    SampleRange asked,
    @Nullable Between declared,
    double noData,
    boolean profiled) {
  /** Integers that span less of their range are flat. Mount Everest spans 0.27 of a short's. */
  private static final double FLAT_INTEGERS = 1 / 3.0;

  /** Floats that span less of the shades are flat. A photograph by night spans more. */
  private static final double FLAT_FLOATS = 1 / 8.0;

  /** Whether the samples are plain shades, which fill the range of their type. */
  public boolean areStored() {
    boolean own =
        asked == SampleRange.Rule.FULL || (asked == SampleRange.Rule.AUTO && declared == null);
    return own && !type.isOpenEnded();
  }

  /** Whether the rows are linear light. Any range but a float's own spreads shades evenly. */
  public boolean areLinear() {
    return type.kind() == NumberType.Kind.FLOATING
        && !profiled
        && (asked == SampleRange.Rule.FULL || (asked == SampleRange.Rule.AUTO && declared == null));
  }

  /** Elevation models mark their gaps with these values, and do not always say so. */
  boolean meansNoData(double value) {
    if (value == noData || !(Math.abs(value) < 1e30)) {
      return true;
    }
    return value < 0
        && (value == -9999
            || value == -32767
            || value == -32768
            || value == -99999
            || value == Integer.MIN_VALUE);
  }

  /**
   * Returns the mapping to shades.
   *
   * @param reader passes every row to a survey; it is called only if the values decide
   */
  public Mapping choose(long values, Consumer<Survey> reader, Consumer<String> warnings) {
    Between opacity = new Between(0, type.range().high());
    if (asked instanceof Between given) {
      return new Mapping(given, opacity, noData, false);
    }
    if (asked == SampleRange.Rule.FULL || areStored()) {
      return new Mapping(type.range(), opacity, Double.NaN, false);
    }
    Survey survey = new Survey(this, values);
    reader.accept(survey);
    if (declared != null && !survey.isClippedBy(declared)) {
      boolean alphaToo =
          survey.mostAlpha() <= declared.high()
              && (type.kind() != NumberType.Kind.FLOATING || survey.mostAlpha() > 1);
      return new Mapping(
          declared, alphaToo ? new Between(0, declared.high()) : opacity, noData, false);
    }
    // Signed shades that are never negative have black at zero.
    Between own = survey.least() >= 0 ? opacity : type.range();
    if (!type.isOpenEnded() || !survey.varies() || fits(survey, own)) {
      if (survey.isClippedBy(own)) {
        warnings.accept("all samples have one value, which lies outside " + own + "; see --range");
      }
      return new Mapping(own, opacity, Double.NaN, false);
    }
    Between spread = survey.spread();
    warnings.accept(
        "the samples are stretched from %s to black and white; choose other values with --range"
            .formatted(new Between(rounded(spread.low()), rounded(spread.high()))));
    return new Mapping(spread, opacity, noData, areLinear());
  }

  private boolean fits(Survey survey, Between own) {
    Between spread = survey.spread();
    double low = own.fraction(spread.low());
    double high = own.fraction(spread.high());
    boolean flat =
        type.kind() == NumberType.Kind.FLOATING
            ? Curve.SRGB.toStored(high) - Curve.SRGB.toStored(Math.max(0, low)) < FLAT_FLOATS
            : high - low < FLAT_INTEGERS;
    return !flat && !survey.isClippedBy(own);
  }

  private static double rounded(double value) {
    return value == Math.rint(value)
        ? value
        : new BigDecimal(value).round(new MathContext(6)).doubleValue();
  }

  /**
   * Turns values into samples.
   *
   * @param black a value that is black wherever it lies
   * @param toLinear whether the shades must be handed on as linear light
   */
  public record Mapping(Between colors, Between opacity, double black, boolean toLinear) {
    /** Maps a row whose pixels are laid out as these channels, to their depth. */
    public void apply(double[] row, ColorChannels channels, int[] into) {
      int max = (1 << channels.depth()) - 1;
      int count = channels.model().channels();
      for (int at = 0; at < row.length; at += channels.stride()) {
        for (int i = at; i < at + count; i++) {
          double shade = row[i] == black ? 0 : unit(colors.fraction(row[i]));
          into[i] = (int) (max * (toLinear ? Curve.SRGB.toLinear(shade) : shade) + 0.5);
        }
        if (channels.alpha() != ColorChannels.Alpha.NONE) {
          into[at + count] = (int) (max * unit(opacity.fraction(row[at + count])) + 0.5);
        }
      }
    }

    /** NaN becomes 0. */
    private static double unit(double fraction) {
      return fraction > 0 ? Math.min(1, fraction) : 0;
    }
  }
}
