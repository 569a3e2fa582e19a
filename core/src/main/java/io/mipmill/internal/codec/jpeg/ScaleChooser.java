package io.mipmill.internal.codec.jpeg;

import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Reduction;
import io.mipmill.internal.kernel.BlockKernels;
import org.jspecify.annotations.Nullable;

/** Picks for each band the smallest scale whose loss the picture can still afford. */
final class ScaleChooser {
  /** The mean squared error, in levels, that the picture may have. 48 dB is 1.03. */
  private static final float BUDGET = 0.33f;

  /** A reduced band has at least so many samples for each of the output's. */
  private static final double LEAST_MARGIN = 1.25;

  /** The part of the budget that may be spent before the bands that earn it have come. */
  private static final float ADVANCE = 0.2f;

  // So many budgets at most in one band and in one stretch of it, or a small detail could be
  // plainly wrong.
  private static final float MOST_IN_BAND = 6;
  private static final float MOST_IN_STRETCH = 40;

  /** A quarter saves less than a half does, and so gets less of the budget. */
  private static final float MOST_FOR_QUARTER = 1.5f;

  private static final int QUARTER = 2;
  private static final int HALF = 4;

  private final ReductionLoss half;
  private final @Nullable ReductionLoss quarter;
  private final float budget;
  private final float earned;
  private float credit;
  private ReductionLoss chosen;

  ScaleChooser(
      BlockKernels kernels,
      BlockGrid grid,
      Coefficients source,
      Reduction reduction,
      boolean srgb) {
    half = new ReductionLoss(kernels, grid, source, HALF, reduction.ratio());
    quarter =
        allows(reduction, QUARTER)
            ? new ReductionLoss(kernels, grid, source, QUARTER, reduction.ratio())
            : null;
    // All the loss may lie in what a crop shows. Another curve bends differently than is assumed.
    budget = BUDGET * (float) reduction.visibleShare() * (srgb ? 1 : 0.5f);
    earned = budget * (1 - ADVANCE);
    credit = budget * ADVANCE * grid.bands();
    chosen = half;
  }

  /** Whether any band could be reduced for these outputs. */
  static boolean canReduce(Reduction reduction) {
    return allows(reduction, HALF);
  }

  private static boolean allows(Reduction reduction, int eighths) {
    return reduction.ratio() * eighths / Decoder.FULL_SCALE >= LEAST_MARGIN;
  }

  /** Returns the eighths for the next band. At an edge, the band is its own neighbour. */
  int choose(CoefficientBand above, CoefficientBand band, CoefficientBand below) {
    credit += earned;
    if (quarter != null) {
      quarter.measure(above, band, below);
      if (affords(quarter, MOST_FOR_QUARTER)) {
        return QUARTER;
      }
    }
    half.measure(above, band, below);
    return affords(half, MOST_IN_BAND) ? HALF : Decoder.FULL_SCALE;
  }

  /** Returns the measurements of a band that was just reduced. */
  ReductionLoss loss() {
    return chosen;
  }

  private boolean affords(ReductionLoss loss, float budgets) {
    if (loss.mean() > Math.min(credit, budgets * budget)
        || loss.worst() > MOST_IN_STRETCH * BUDGET) {
      return false;
    }
    credit -= loss.mean();
    chosen = loss;
    return true;
  }
}
