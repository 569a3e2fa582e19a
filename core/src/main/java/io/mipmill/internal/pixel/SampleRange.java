package io.mipmill.internal.pixel;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which stored sample values become black and white. {@code toString} is the option's spelling. */
public sealed interface SampleRange extends Serializable {
  /** Reads {@code auto}, {@code full} or {@code LOW..HIGH}. */
  static SampleRange parse(String text) {
    for (Rule rule : Rule.values()) {
      if (rule.toString().equalsIgnoreCase(text.strip())) {
        return rule;
      }
    }
    Matcher ends = Between.SPELLING.matcher(text.strip());
    if (!ends.matches()) {
      throw new IllegalArgumentException("is not auto, full or two numbers such as 0..4095.");
    }
    double low = Double.parseDouble(ends.group(1));
    double high = Double.parseDouble(ends.group(2));
    if (!(low < high) || Double.isInfinite(high - low)) {
      throw new IllegalArgumentException("must run from a lower number to a higher one.");
    }
    return new Between(low, high);
  }

  /** A range that depends on the file. */
  enum Rule implements SampleRange {
    /** What the file declares, else that of its type, unless the picture would be lost in it. */
    AUTO,
    /** That of the samples' type, whatever the file declares or holds. */
    FULL;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Two stored values, the lower first. */
  record Between(double low, double high) implements SampleRange {
    private static final String NUMBER = "([-+]?(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?)";
    private static final Pattern SPELLING = Pattern.compile(NUMBER + "\\.\\." + NUMBER);

    /** Returns where a value lies: 0 at the low end and 1 at the high one. */
    public double fraction(double value) {
      return (value - low) / (high - low);
    }

    @Override
    public String toString() {
      return plain(low) + ".." + plain(high);
    }

    private static String plain(double value) {
      return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
  }
}
