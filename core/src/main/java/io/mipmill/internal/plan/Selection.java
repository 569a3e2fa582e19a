package io.mipmill.internal.plan;

import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * The images that are wanted, judged by their sides alone.
 *
 * @param maxAspect the most that the longer side may be, as a multiple of the shorter
 */
public record Selection(int minSide, double maxAspect) implements Serializable {
  public static final Selection ALL = new Selection(1, Double.POSITIVE_INFINITY);

  public Optional<Outcome.Failed> leftOut(int width, int height) {
    int shorter = Math.min(width, height);
    String sides = width + "x" + height;
    if (shorter < minSide) {
      return Optional.of(
          new Outcome.Failed(Reason.TOO_SMALL, sides + " has a side below --min-side " + minSide));
    }
    if (Math.max(width, height) / (double) shorter > maxAspect) {
      return Optional.of(
          new Outcome.Failed(
              Reason.TOO_NARROW,
              sides + " is narrower than --max-aspect " + aspectText(new MathContext(4))));
    }
    return Optional.empty();
  }

  /** Returns the one spelling of these limits. */
  public String canonical() {
    StringJoiner text = new StringJoiner(",");
    if (minSide > ALL.minSide) {
      text.add("min-side=" + minSide);
    }
    if (maxAspect < ALL.maxAspect) {
      text.add("max-aspect=" + aspectText(MathContext.UNLIMITED));
    }
    return text.toString();
  }

  private String aspectText(MathContext digits) {
    return BigDecimal.valueOf(maxAspect).round(digits).stripTrailingZeros().toPlainString();
  }
}
