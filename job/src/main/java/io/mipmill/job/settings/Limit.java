package io.mipmill.job.settings;

import java.io.Serializable;
import java.math.BigDecimal;

/**
 * How many images may fail, or how many pictures may be pruned.
 *
 * @param amount a count, or a percentage of all
 * @param isPercentage which of the two
 */
public record Limit(BigDecimal amount, boolean isPercentage) implements Serializable {

  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  /**
   * Reads a count such as {@code 10} or a percentage such as {@code 0.5%}.
   *
   * @param option the option's name, for the message if the text is neither
   */
  public static Limit parse(String option, String text) {
    String value = text.strip();
    if (value.matches("\\d+")) {
      return new Limit(new BigDecimal(value), false);
    }
    if (value.matches("(\\d+(\\.\\d*)?|\\.\\d+) *%")) {
      BigDecimal percent = new BigDecimal(value.replace("%", "").strip());
      if (percent.compareTo(HUNDRED) <= 0) {
        return new Limit(percent, true);
      }
    }
    throw new IllegalArgumentException(
        option + " is a count such as 10 or a percentage up to 100%, not '" + text + "'.");
  }

  /** Returns whether this many among that many are within the limit. */
  public boolean allows(long count, long total) {
    BigDecimal allowed =
        isPercentage ? amount.multiply(BigDecimal.valueOf(total)).movePointLeft(2) : amount;
    return BigDecimal.valueOf(count).compareTo(allowed) <= 0;
  }

  /** Returns the limit as a user writes it. */
  @Override
  public String toString() {
    return amount.toPlainString() + (isPercentage ? "%" : "");
  }
}
