package io.mipmill.internal.filter;

import java.io.Serializable;

/** How source samples along one axis are weighted into an output sample. */
public sealed interface Sampler extends Serializable {
  /** Returns how many source samples to either side can matter, at this source to target ratio. */
  double reach(double ratio);

  /** Returns the weight, not yet normalised, of {@code sample} for an output at {@code centre}. */
  double weight(long sample, double centre, double ratio);

  /** A filter, stretched to the larger of the two pixel sizes and then by {@code blur}. */
  record Stretched(Filter filter, double blur) implements Sampler {
    @Override
    public double reach(double ratio) {
      return filter.radius(ratio) * stretch(ratio);
    }

    @Override
    public double weight(long sample, double centre, double ratio) {
      return filter.weight((sample - centre) / stretch(ratio), ratio);
    }

    private double stretch(double ratio) {
      return Math.max(1, ratio) * blur;
    }
  }

  /** The mean of an interpolator at so many points, spread evenly over the output pixel. */
  record Points(Interpolator interpolator, int count) implements Sampler {
    @Override
    public double reach(double ratio) {
      return 2 + ratio * (count - 1) / (2.0 * count);
    }

    @Override
    public double weight(long sample, double centre, double ratio) {
      double sum = 0;
      for (int i = 0; i < count; i++) {
        double point = centre + ((i + 0.5) / count - 0.5) * ratio;
        double cell = Math.floor(point);
        double neighbour = sample - cell;
        if (neighbour >= -1 && neighbour <= 2) {
          sum += interpolator.weight(point - cell, (int) neighbour);
        }
      }
      return sum;
    }
  }
}
