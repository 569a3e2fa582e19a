package io.mipmill.cli;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers of bytes and pixels as people write them. */
final class Amounts {
  private static final String NUMBER = "(\\d+(?:\\.\\d+)?(?:e\\d{1,2})?) *";
  private static final Pattern BYTES = Pattern.compile(NUMBER + "([kmgt]?)(b|(?<=[kmgt])ib|)");
  private static final Pattern PIXELS = Pattern.compile(NUMBER + "([kmgt]?)(p|px|)");
  private static final Pattern RATIO = Pattern.compile(NUMBER + "(?:[:/] *" + NUMBER + ")?");

  private Amounts() {}

  /** Reads {@code 500MB} (powers of 1000), or {@code 2GiB} and Spark's {@code 2g} (of 1024). */
  static long bytes(JobOption option, String text) {
    String expected = "a number of bytes such as 50MB or 2GiB";
    Matcher amount = match(BYTES, option, text, expected);
    return value(amount, amount.group(3).equals("b") ? 1000 : 1024, option, text, expected);
  }

  /** Reads {@code 1000000}, {@code 50MP} or {@code 1G}. */
  static long pixels(JobOption option, String text) {
    String expected = "a number of pixels such as 4000000 or 200MP";
    return value(match(PIXELS, option, text, expected), 1000, option, text, expected);
  }

  /** Writes bytes in the largest unit that divides them, such as {@code 256MiB}. */
  static String ofBytes(long bytes) {
    return inUnits(bytes, 1024, List.of("", "KiB", "MiB", "GiB", "TiB"));
  }

  /** Writes pixels likewise, such as {@code 200MP}. */
  static String ofPixels(long pixels) {
    return inUnits(pixels, 1000, List.of("", "kP", "MP", "GP"));
  }

  private static String inUnits(long amount, int base, List<String> units) {
    return units.size() > 1 && amount % base == 0
        ? inUnits(amount / base, base, units.subList(1, units.size()))
        : amount + units.get(0);
  }

  /** Reads a whole number that is not negative. */
  static int count(JobOption option, String text) {
    if (!text.strip().matches("\\d{1,9}")) {
      throw wrong(option, text, "a whole number");
    }
    return Integer.parseInt(text.strip());
  }

  /** Reads {@code 2.5}, or {@code 16:9}. */
  static double ratio(JobOption option, String text) {
    Matcher ratio = match(RATIO, option, text, "a number such as 2.5, or a ratio such as 16:9");
    double over = ratio.group(2) == null ? 1 : Double.parseDouble(ratio.group(2));
    return Double.parseDouble(ratio.group(1)) / over;
  }

  private static Matcher match(Pattern form, JobOption option, String text, String expected) {
    Matcher amount = form.matcher(text.strip().toLowerCase(Locale.ROOT).replace("_", ""));
    if (!amount.matches()) {
      throw wrong(option, text, expected);
    }
    return amount;
  }

  private static long value(
      Matcher amount, int base, JobOption option, String text, String expected) {
    int power = amount.group(2).isEmpty() ? 0 : "kmgt".indexOf(amount.group(2)) + 1;
    BigDecimal value = new BigDecimal(amount.group(1)).multiply(new BigDecimal(base).pow(power));
    if (value.compareTo(BigDecimal.ONE) < 0) {
      throw wrong(option, text, expected);
    }
    return value.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
  }

  private static IllegalArgumentException wrong(JobOption option, String text, String expected) {
    return new IllegalArgumentException(
        "--" + option.key() + " is " + expected + ", not '" + text + "'.");
  }
}
