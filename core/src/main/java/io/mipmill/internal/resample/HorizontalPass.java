package io.mipmill.internal.resample;

import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Filters along the rows, a batch at a time, in tiles that stay in the first-level cache. */
final class HorizontalPass implements RowSink {
  /** About so many columns of source and result make a tile. */
  private static final int TILE_COLUMNS = 256;

  /** With fewer outputs, a tile would be mostly the columns that it shares with its neighbours. */
  private static final int LEAST_OUTPUTS = 8 * WeightTable.GROUP;

  private final Kernels kernels;
  private final Interleaver interleaver;
  private final WeightTable table;
  private final float[] edgeColor;
  private final boolean colorsEdge;
  private final RowSink next;
  private final List<Tile> tiles = new ArrayList<>();
  private final float[] strip;
  private final float[] filtered;
  private final float[][] results;

  /** A range of outputs, and the range of source pixels that they use. */
  private record Tile(int from, int to, int sourceFrom, int sourceTo) {}

  /** Copies a range of pixels from a batch of rows to the first columns of a strip. */
  interface Interleaver {
    void interleave(float[][] rows, int channels, int from, int to, float[] strip);
  }

  HorizontalPass(Workbench bench, Axis axis, WeightTable table, float[] edgeColor, RowSink next) {
    this(bench, axis.ratio(), table, bench.kernels()::interleave, edgeColor, next);
  }

  /** Takes rows in whatever order of samples the interleaver understands. */
  HorizontalPass(
      Workbench bench,
      double ratio,
      WeightTable table,
      Interleaver interleaver,
      float[] edgeColor,
      RowSink next) {
    this.interleaver = interleaver;
    this.kernels = bench.kernels();
    this.table = table;
    this.edgeColor = edgeColor;
    this.colorsEdge = !Arrays.equals(edgeColor, new float[edgeColor.length]);
    this.next = next;
    int outputs = tileOutputs(ratio);
    int widest = 0;
    for (int from = 0; from < table.count(); from += outputs) {
      Tile tile = tile(from, Math.min(table.count(), from + outputs));
      tiles.add(tile);
      widest = Math.max(widest, tile.sourceTo - tile.sourceFrom);
    }
    this.strip = bench.row(widest * Kernels.COLUMN);
    this.filtered = bench.row(outputs * Kernels.COLUMN);
    this.results = bench.batch(table.count() * edgeColor.length);
  }

  /** Returns an upper estimate of the floats that a pass holds. */
  static double floats(Axis axis, int channels) {
    int outputs = tileOutputs(axis.ratio());
    double widest = axis.edge() == Edge.WRAP ? axis.sourceCount() : axis.span(outputs);
    return Kernels.COLUMN * (widest + outputs) + (double) Kernels.BATCH * axis.count() * channels;
  }

  private static int tileOutputs(double ratio) {
    return Math.max(LEAST_OUTPUTS, (int) (TILE_COLUMNS / (1 + ratio)) & -WeightTable.GROUP);
  }

  private Tile tile(int from, int to) {
    int sourceFrom = Integer.MAX_VALUE;
    int sourceTo = 0;
    for (int x = from; x < to; x++) {
      sourceFrom = Math.min(sourceFrom, table.start(x));
      sourceTo = Math.max(sourceTo, table.end(x));
    }
    return new Tile(from, to, sourceFrom, sourceTo);
  }

  @Override
  public void accept(float[][] rows, int count) {
    int channels = edgeColor.length;
    for (Tile tile : tiles) {
      interleaver.interleave(rows, channels, tile.sourceFrom, tile.sourceTo, strip);
      kernels.convolve(strip, tile.sourceFrom, table, tile.from, tile.to, filtered);
      kernels.separate(filtered, channels, tile.from, tile.to, results);
    }
    if (colorsEdge) {
      for (int r = 0; r < count; r++) {
        for (int i = 0; i < table.count() * channels; i++) {
          results[r][i] += table.outside(i / channels) * edgeColor[i % channels];
        }
      }
    }
    next.accept(results, count);
  }
}
