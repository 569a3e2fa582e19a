package io.mipmill.internal.codec.tiff;

import io.mipmill.internal.codec.sample.NumberType;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.pixel.SampleRange.Between;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a page says about the values of its samples. */
final class DeclaredRange {
  private static final int LEAST = 280;
  private static final int MOST = 281;
  private static final int LEAST_OF_ANY_TYPE = 340;
  private static final int MOST_OF_ANY_TYPE = 341;
  private static final int GDAL_NO_DATA = 42113;

  private DeclaredRange() {}

  /** Returns null if the page declares no range, or one that tells nothing new. */
  static @Nullable Between of(Directory page, NumberType type, int colors) {
    boolean typed = page.has(MOST_OF_ANY_TYPE);
    if (!typed && type.kind() == NumberType.Kind.FLOATING) {
      return null;
    }
    double[] lows = page.reals(typed ? LEAST_OF_ANY_TYPE : LEAST, colors);
    double[] highs = page.reals(typed ? MOST_OF_ANY_TYPE : MOST, colors);
    double low = Arrays.stream(lows).min().orElse(0);
    double high = Arrays.stream(highs).max().orElse(0);
    if (!(low < high && high - low < 1e30)) {
      return null;
    }
    Between own = type.range();
    double share = own.fraction(high) - own.fraction(low);
    boolean floating = type.kind() == NumberType.Kind.FLOATING;
    if (!floating && (share >= 1 || high > own.high() || (low == 0 && high == own.high()))) {
      return null;
    }
    // In a photograph these tags are only statistics.
    boolean photograph = floating ? low > -0.05 && high < 1.05 : type.bits() <= 8;
    return photograph && share > 0.5 ? null : new Between(low, high);
  }

  /** Returns the value that marks a gap in a map, or NaN. */
  static double noData(Directory page, NumberType type) {
    try {
      double value =
          page.texts(GDAL_NO_DATA).stream()
              .mapToDouble(Double::parseDouble)
              .findFirst()
              .orElse(Double.NaN);
      return type.equals(new NumberType(NumberType.Kind.FLOATING, 32)) ? (float) value : value;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
