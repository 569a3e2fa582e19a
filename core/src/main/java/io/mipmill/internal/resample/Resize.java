package io.mipmill.internal.resample;

import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.kernel.Kernels;

/**
 * A separable resampling in two passes, in the orientation of the stored rows.
 *
 * @param edgeColor 0xAARRGGBB of what lies past the picture under a constant edge rule
 */
public record Resize(
    Axis columns, Axis rows, boolean verticalFirst, boolean clampsBetween, int edgeColor) {

  /**
   * Whether filtering down the columns first is the less work. That pass is the cheaper by the tap,
   * so it takes the large side of a reduction and of an enlargement alike.
   */
  public static boolean prefersVerticalFirst(Axis columns, Axis rows, int channels) {
    double perRow = columns.taps() + 2.0 * (columns.sourceCount() + columns.count());
    double perColumn = rows.taps() * channels / 4;
    return perColumn * columns.sourceCount() + perRow * rows.count()
        <= perRow * rows.sourceCount() + perColumn * columns.count();
  }

  /** Returns the sink for source rows, which hands the resized rows to {@code next}. */
  public RowSink open(Workbench bench, WorkingSpace space, RowSink next) {
    WeightTable across = bench.tables().apply(columns);
    WeightTable down = bench.tables().apply(rows);
    int channels = space.layout().channels();
    float[] edge = columns.edge() == Edge.BACKGROUND ? space.pixel(edgeColor) : new float[channels];
    if (verticalFirst) {
      RowSink second =
          between(
              bench,
              across.sourceEnd() * channels,
              new HorizontalPass(bench, columns, across, edge, next));
      return new VerticalPass(
          bench, down, across.earliestFrom(0), across.sourceEnd(), edge, second);
    }
    RowSink second = new VerticalPass(bench, down, 0, across.count(), edge, next);
    return new HorizontalPass(
        bench, columns, across, edge, between(bench, across.count() * channels, second));
  }

  /** Returns an upper estimate of the bytes that the passes and their tables hold. */
  public double memory(int channels) {
    double ratio = rows.ratio();
    double touched = (2 * rows.sampler().reach(ratio) + Kernels.BATCH) / ratio;
    double open = rows.edge() == Edge.WRAP ? rows.count() : Math.min(rows.count(), touched);
    double width = verticalFirst ? columns.sourceCount() : columns.count();
    double sums = (open + 2 * Kernels.BATCH) * (width * channels + 2 * Kernels.SLACK);
    double strips = HorizontalPass.floats(columns, channels);
    double tables = 2 * (columns.taps() + rows.taps() + rows.sourceCount());
    double perOutput = 20.0 * ((double) columns.count() + rows.count());
    return Float.BYTES * (1.25 * (sums + strips) + tables + perOutput);
  }

  private RowSink between(Workbench bench, int samples, RowSink second) {
    if (!clampsBetween) {
      return second;
    }
    float[][] clamped = bench.batch(samples);
    return (batch, count) -> {
      for (int r = 0; r < count; r++) {
        for (int i = 0; i < samples; i++) {
          clamped[r][i] = Math.max(0, Math.min(1, batch[r][i]));
        }
      }
      second.accept(clamped, count);
    };
  }
}
