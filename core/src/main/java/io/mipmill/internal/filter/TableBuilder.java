package io.mipmill.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Works out one weight table in double precision. */
final class TableBuilder {
  /** Smaller weights are the rounding error of a sine at a multiple of pi. */
  private static final double NEGLIGIBLE = 1e-12;

  /** Weights that cancel to less than this share would amplify noise when normalised. */
  private static final double USABLE_SHARE = 0.1;

  private final Axis axis;
  private final int length;

  /** The weights of the output at hand, by upright source sample; zero outside first to last. */
  private final double[] run;

  private int first;
  private int last;
  private double outside;

  TableBuilder(Axis axis) {
    this.axis = axis;
    this.length = axis.sourceCount();
    this.run = new double[length];
  }

  WeightTable build() {
    int count = axis.count();
    List<WeightTable.Run> runs = new ArrayList<>(count);
    for (int stored = 0; stored < count; stored++) {
      double sum = collect(axis.mirrored() ? count - 1 - stored : stored);
      float[] weights = new float[last - first + 1];
      for (int tap = 0; tap < weights.length; tap++) {
        weights[tap] = (float) (run[axis.mirrored() ? last - tap : first + tap] / sum);
      }
      int start = axis.mirrored() ? length - 1 - last : first;
      runs.add(new WeightTable.Run(start, weights, (float) (outside / sum)));
      clear();
    }
    return new WeightTable(runs);
  }

  /** Fills the run for one output and returns the sum to divide it by. */
  private double collect(int output) {
    double ratio = axis.ratio();
    double overhang = length - axis.sourceExtent();
    double centre = (output + axis.offset() + 0.5) * ratio - 0.5 + (axis.mirrored() ? overhang : 0);
    double reach = axis.sampler().reach(ratio);
    long from = (long) Math.floor(centre - reach);
    long to = (long) Math.ceil(centre + reach);
    if (axis.edge() == Edge.NORMALIZE) {
      from = Math.max(from, 0);
      to = Math.min(to, length - 1);
    }
    int partial = axis.mirrored() ? 0 : length - 1;
    double sum = 0;
    double magnitude = 0;
    first = length;
    last = -1;
    for (long sample = from; sample <= to; sample++) {
      double weight = axis.sampler().weight(sample, centre, ratio);
      if (sample == partial && axis.edge() == Edge.NORMALIZE) {
        weight *= 1 - overhang;
      }
      if (Math.abs(weight) > NEGLIGIBLE) {
        place(sample, weight);
        sum += weight;
        magnitude += Math.abs(weight);
      }
    }
    long nearest = (long) Math.floor(centre + 0.5 + Filter.TIE);
    if (sum <= Filter.TIE || sum < USABLE_SHARE * magnitude) {
      clear();
      place(nearest, 1);
      sum = 1;
    }
    if (last < first) {
      // Wholly outside the picture; an empty run would be a special case in every kernel.
      add(Edge.REPLICATE.fold(nearest, length), 0);
    }
    return sum;
  }

  private void place(long sample, double weight) {
    if (sample >= 0 && sample < length) {
      add((int) sample, weight);
    } else if (axis.edge().isConstant()) {
      outside += weight;
    } else if (axis.edge() == Edge.EXTRAPOLATE && length > 1) {
      long beyond = sample < 0 ? -sample : sample - (length - 1);
      add(sample < 0 ? 0 : length - 1, weight * (1 + beyond));
      add(sample < 0 ? 1 : length - 2, -weight * beyond);
    } else {
      add(axis.edge().fold(sample, length), weight);
    }
  }

  private void add(int sample, double weight) {
    run[sample] += weight;
    first = Math.min(first, sample);
    last = Math.max(last, sample);
  }

  private void clear() {
    if (first <= last) {
      Arrays.fill(run, first, last + 1, 0);
    }
    first = length;
    last = -1;
    outside = 0;
  }
}
