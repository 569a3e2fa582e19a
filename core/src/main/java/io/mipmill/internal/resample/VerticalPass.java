package io.mipmill.internal.resample;

import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.kernel.Kernels;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Filters down the columns. Each source row is added to the few output rows that it touches, and
 * those circulate as a ring, so memory does not grow with the reduction as a ring of source rows
 * would.
 */
final class VerticalPass implements RowSink {
  /** The most sums in one call of the kernel: more than Lanczos3 has open in a reduction. */
  private static final int MOST_SUMS = 16;

  private final Workbench bench;
  private final WeightTable table;
  private final int from;
  private final int to;
  private final float[] edgeColor;
  private final RowSink next;

  private final float[] @Nullable [] sums;
  private final ArrayDeque<float[]> spare = new ArrayDeque<>();
  private final float[][] sources = new float[Kernels.BATCH][];
  private final float[] weights = new float[MOST_SUMS * Kernels.BATCH];
  private final float[][] touched = new float[MOST_SUMS][];
  private final float[][] finished = new float[Kernels.BATCH][];
  private int enlisted;
  private int taken;
  private int done;

  /** Only pixels from {@code firstPixel} up to {@code endPixel} are filtered. */
  VerticalPass(
      Workbench bench,
      WeightTable table,
      int firstPixel,
      int endPixel,
      float[] edgeColor,
      RowSink next) {
    this.bench = bench;
    this.table = table;
    this.from = firstPixel * edgeColor.length;
    this.to = endPixel * edgeColor.length;
    this.edgeColor = edgeColor;
    this.next = next;
    this.sums = new float[table.count()][];
  }

  @Override
  public void accept(float[][] rows, int count) {
    int top = taken;
    taken += count;
    // A short batch repeats a row at weight zero: an unused one may hold anything, even NaN.
    for (int r = 0; r < Kernels.BATCH; r++) {
      sources[r] = rows[Math.min(r, count - 1)];
    }
    for (int y = done; y < table.count() && table.earliestFrom(y) < taken; y++) {
      if (table.start(y) < taken && table.end(y) > top) {
        enlist(y, top, count);
      }
      if (enlisted == MOST_SUMS) {
        flush(y + 1);
      }
    }
    flush(table.count());
  }

  private void enlist(int y, int top, int count) {
    boolean matters = false;
    for (int r = 0; r < Kernels.BATCH; r++) {
      float weight = r < count ? table.weight(y, top + r) : 0;
      weights[enlisted * Kernels.BATCH + r] = weight;
      matters |= weight != 0;
    }
    float[] sum = sums[y];
    if (sum == null) {
      sum = spare.isEmpty() ? bench.row(to) : spare.pop();
      Arrays.fill(sum, from, to, 0);
      sums[y] = sum;
    }
    if (matters) {
      touched[enlisted++] = sum;
    }
  }

  /** Adds the batch to the enlisted rows, and hands on those before {@code end} that are whole. */
  private void flush(int end) {
    if (enlisted > 0) {
      bench.kernels().blend(sources, weights, touched, enlisted, from, to);
      enlisted = 0;
    }
    while (done < end && table.end(done) <= taken) {
      finish(Objects.requireNonNull(sums[done]));
    }
  }

  private void finish(float[] sum) {
    float outside = table.outside(done);
    if (outside != 0) {
      for (int i = from; i < to; i++) {
        sum[i] += outside * edgeColor[i % edgeColor.length];
      }
    }
    sums[done] = null;
    int slot = done++ % Kernels.BATCH;
    Arrays.fill(finished, slot, Kernels.BATCH, sum);
    if (slot == Kernels.BATCH - 1 || done == table.count()) {
      next.accept(finished, slot + 1);
      for (int r = 0; r <= slot; r++) {
        spare.push(finished[r]);
      }
    }
  }
}
