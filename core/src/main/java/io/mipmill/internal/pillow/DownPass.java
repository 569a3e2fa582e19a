package io.mipmill.internal.pillow;

import io.mipmill.internal.pixel.Scratch;

/** Filters down the columns, from a ring of the rows that one result needs. */
final class DownPass implements PackedRows.Sink {
  private final LineKernel kernel;
  private final FixedWeights table;
  private final int ring;
  private final int width;
  private final int length;
  private final PackedRows.Sink next;
  private final int[] rows;
  private final int[] result;
  private int y;
  private int done;

  /** Rows come from the first that the table uses. */
  DownPass(
      LineKernel kernel,
      Scratch scratch,
      FixedWeights table,
      int ring,
      int width,
      PackedRows.Sink next) {
    this.kernel = kernel;
    this.table = table;
    this.ring = ring;
    this.width = width;
    this.length = (width + LineKernel.BLOCK - 1) & -LineKernel.BLOCK;
    this.next = next;
    this.rows = scratch.ints(Math.multiplyExact(ring, length));
    this.result = scratch.ints(length);
    this.y = table.starts()[0];
  }

  static double bytes(int ring, int width) {
    return Integer.BYTES * (ring + 1.0) * (width + LineKernel.BLOCK);
  }

  @Override
  public void accept(int[] row) {
    System.arraycopy(row, 0, rows, y++ % ring * length, width);
    for (; done < table.count() && table.end(done) <= y; done++) {
      kernel.filter(table, done, done + 1, rows, ring, length, result);
      next.accept(result);
    }
  }
}
