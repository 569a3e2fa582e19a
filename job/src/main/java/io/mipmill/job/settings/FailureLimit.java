package io.mipmill.job.settings;

import java.io.Serializable;
import java.math.BigDecimal;

/**
 * How many images may fail before the run counts as unsuccessful.
 *
 * @param amount a count, or a percentage of the images found
 * @param isPercentage which of the two
 */
public record FailureLimit(BigDecimal amount, boolean isPercentage) implements Serializable {
  /** No image may fail. */
  public static final FailureLimit NONE = new FailureLimit(BigDecimal.ZERO, false);

  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  /** Reads a count such as {@code 10} or a percentage such as {@code 0.5%}. */
  public static FailureLimit parse(String text) {
    String value = text.strip();
    if (value.matches("\\d+")) {
      return new FailureLimit(new BigDecimal(value), false);
    }
    if (value.matches("(\\d+(\\.\\d*)?|\\.\\d+) *%")) {
      BigDecimal percent = new BigDecimal(value.replace("%", "").strip());
      if (percent.compareTo(HUNDRED) <= 0) {
        return new FailureLimit(percent, true);
      }
    }
    throw new IllegalArgumentException(
        "max-failures is a count such as 10 or a percentage up to 100%, not '" + text + "'.");
  }

  /** Returns whether this many failures among this many images are within the limit. */
  public boolean allows(long failed, long images) {
    BigDecimal allowed =
        isPercentage ? amount.multiply(BigDecimal.valueOf(images)).movePointLeft(2) : amount;
    return BigDecimal.valueOf(failed).compareTo(allowed) <= 0;
  }
}
