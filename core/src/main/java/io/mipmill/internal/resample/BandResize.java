package io.mipmill.internal.resample;

import io.mipmill.internal.color.Curve;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.memory.BoundedCache;
import io.mipmill.internal.pixel.BandLayout;
import io.mipmill.internal.pixel.BandReader;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Resizes a picture whose bands come at different scales. Resampling is linear, so the bands of
 * each scale go through passes of their own, as if the rest were black, and the results are added.
 * The weights of every scale derive from those at full size, which leaves no seam.
 */
public final class BandResize implements BandReader.Sink {
  private static final int FULL = 8;

  /** The most sums in one call of the kernel. */
  private static final int MOST_SUMS = 16;

  private static final BoundedCache<Reduced, WeightTable> REDUCED_TABLES =
      new BoundedCache<>(16L << 20, WeightTable::bytes);

  private final Workbench bench;
  private final Resize resize;
  private final BandLayout layout;
  private final WeightTable fullAcross;
  private final WeightTable fullDown;
  private final RowSink next;
  private final Map<Integer, Scale> scales = new TreeMap<>();

  /** The output rows that have been handed on: a multiple of the batch, or all. */
  private int done;

  private float @Nullable [][] total;

  private record Reduced(Axis axis, int eighths) {}

  public BandResize(Workbench bench, Resize resize, BandLayout layout, RowSink next) {
    this.bench = bench;
    this.resize = resize;
    this.layout = layout;
    this.fullAcross = bench.tables().apply(resize.columns());
    this.fullDown = bench.tables().apply(resize.rows());
    this.next = next;
  }

  /** Whether bands of so many channels, in linear light, are all that this resize needs. */
  public static boolean serves(Resize resize, WorkingSpace space, int channels) {
    return space.linear()
        && space.layout().channels() == channels
        && space.source().converter() == null
        && space.source().curves().stream().allMatch(BandResize::bendsLikeSrgb)
        && resize.columns().edge() == Edge.NORMALIZE
        && !resize.clampsBetween();
  }

  /** The light of dropped detail is worked out for such a curve: Adobe RGB's, for example. */
  private static boolean bendsLikeSrgb(Curve curve) {
    return curve.equals(Curve.SRGB)
        || IntStream.rangeClosed(0, 255)
            .allMatch(
                level ->
                    Math.abs(255 * Curve.SRGB.toStored(curve.toLinear(level / 255.0)) - level)
                        < 12);
  }

  /** Returns the curves for {@link BandReader#pour}. */
  public static float @Nullable [][] curves(WorkingSpace space) {
    return space.source().curves().equals(SourceColor.SRGB.curves())
        ? null
        : space.source().curves().stream()
            .map(curve -> CurveTables.decoding(curve, 8))
            .toArray(float[][]::new);
  }

  @Override
  public void accept(int eighths, int top, float[][] rows, int count) {
    scales.computeIfAbsent(eighths, Scale::new).add(top, rows, count);
    int taken = (top + count) * (FULL / eighths);
    while (done < fullDown.count()) {
      int batch = Math.min(Kernels.BATCH, fullDown.count() - done);
      for (int y = done; y < done + batch; y++) {
        if (fullDown.end(y) > taken) {
          return;
        }
      }
      total = null;
      scales.values().forEach(scale -> scale.finish(batch));
      next.accept(Objects.requireNonNull(total), batch);
      done += batch;
    }
  }

  /** Adds one scale's part of a batch of output to the first scale's, which is free to change. */
  private void collect(float[][] part, int count) {
    if (total == null) {
      total = part;
      return;
    }
    int length = fullAcross.count() * layout.channels();
    for (int r = 0; r < count; r++) {
      float[] sum = total[r];
      float[] row = part[r];
      for (int i = 0; i < length; i++) {
        sum[i] += row[i];
      }
    }
  }

  /** The two passes of one scale. */
  private final class Scale {
    private final WeightTable down;
    private final HorizontalPass horizontal;
    private final int[] positions;
    private final int channelStep;
    private final int from;
    private final int to;
    private final float[] @Nullable [] sums;
    private final ArrayDeque<float[]> spare = new ArrayDeque<>();
    private final float[][] batch = new float[Kernels.BATCH][];
    private final float[][] touched = new float[MOST_SUMS][];
    private final float[] weights = new float[MOST_SUMS * Kernels.BATCH];

    Scale(int eighths) {
      WeightTable across = reduced(resize.columns(), fullAcross, eighths);
      down = reduced(resize.rows(), fullDown, eighths);
      positions = layout.positions(eighths, bench.scratch());
      channelStep = layout.channelStep(eighths);
      int tile = layout.tileLength(eighths);
      from = positions[across.earliestFrom(0)] / tile * tile;
      to = (positions[across.sourceEnd() - 1] / tile + 1) * tile;
      sums = new float[down.count()][];
      horizontal =
          new HorizontalPass(
              bench,
              resize.columns().ratio() * eighths / FULL,
              across,
              this::interleave,
              new float[layout.channels()],
              BandResize.this::collect);
    }

    private static WeightTable reduced(Axis axis, WeightTable full, int eighths) {
      return eighths == FULL
          ? full
          : REDUCED_TABLES.get(new Reduced(axis, eighths), key -> full.forReducedBlocks(eighths));
    }

    void add(int top, float[][] rows, int count) {
      // A short batch repeats a row at weight zero: an unused one may hold anything, even NaN.
      Arrays.setAll(batch, r -> rows[Math.min(r, count - 1)]);
      int enlisted = 0;
      for (int y = done; y < down.count() && down.earliestFrom(y) < top + count; y++) {
        if (down.start(y) < top + count && down.end(y) > top) {
          for (int r = 0; r < Kernels.BATCH; r++) {
            weights[enlisted * Kernels.BATCH + r] = r < count ? down.weight(y, top + r) : 0;
          }
          touched[enlisted++] = sum(y);
        }
        if (enlisted == MOST_SUMS) {
          bench.kernels().blend(batch, weights, touched, enlisted, from, to);
          enlisted = 0;
        }
      }
      if (enlisted > 0) {
        bench.kernels().blend(batch, weights, touched, enlisted, from, to);
      }
    }

    private float[] sum(int y) {
      float[] sum = sums[y];
      if (sum == null) {
        sum = spare.isEmpty() ? bench.row(to) : spare.pop();
        Arrays.fill(sum, from, to, 0);
        sums[y] = sum;
      }
      return sum;
    }

    /** Filters the next batch of output rows along, if this scale has a part in them. */
    void finish(int count) {
      boolean hasPart = false;
      for (int y = done; y < done + count; y++) {
        hasPart |= sums[y] != null;
      }
      if (hasPart) {
        Arrays.setAll(batch, r -> sum(done + Math.min(r, count - 1)));
        horizontal.accept(batch, count);
        for (int r = 0; r < count; r++) {
          spare.push(batch[r]);
          sums[done + r] = null;
        }
      }
    }

    private void interleave(float[][] rows, int channels, int first, int end, float[] strip) {
      for (int r = 0; r < Kernels.BATCH; r += 2) {
        if (channels == 1) {
          gatherGray(rows[r], rows[r + 1], first, end, strip, 4 * r);
        } else {
          gatherColor(rows[r], rows[r + 1], first, end, strip, 4 * r);
        }
      }
    }

    private void gatherColor(float[] a, float[] b, int first, int end, float[] strip, int lane) {
      int step = channelStep;
      for (int x = first; x < end; x++) {
        int in = positions[x];
        int out = (x - first) * Kernels.COLUMN + lane;
        strip[out] = a[in];
        strip[out + 1] = a[in + step];
        strip[out + 2] = a[in + 2 * step];
        strip[out + 4] = b[in];
        strip[out + 5] = b[in + step];
        strip[out + 6] = b[in + 2 * step];
      }
    }

    private void gatherGray(float[] a, float[] b, int first, int end, float[] strip, int lane) {
      for (int x = first; x < end; x++) {
        int out = (x - first) * Kernels.COLUMN + lane;
        strip[out] = a[positions[x]];
        strip[out + 4] = b[positions[x]];
      }
    }
  }
}
