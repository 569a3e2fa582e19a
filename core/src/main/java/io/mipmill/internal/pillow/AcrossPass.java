package io.mipmill.internal.pillow;

import static io.mipmill.internal.pillow.LineKernel.BLOCK;

import io.mipmill.internal.pixel.Scratch;

/** Filters along the rows. A batch of them is transposed, so that each column is a line. */
final class AcrossPass implements PackedRows.Sink {
  /** So many columns are transposed together, within the first-level cache. */
  private static final int TILE = 256;

  private final LineKernel kernel;
  private final FixedWeights table;
  private final int height;
  private final int from;
  private final int to;
  private final PackedRows.Sink next;
  private final int[][] batch = new int[BLOCK][];
  private final int[] columns;
  private final int[] filtered;
  private final int[] result;
  private int taken;

  /** {@code height} rows will come. */
  AcrossPass(
      LineKernel kernel, Scratch scratch, FixedWeights table, int height, PackedRows.Sink next) {
    this.kernel = kernel;
    this.table = table;
    this.height = height;
    this.from = table.starts()[0];
    this.to = table.end(table.count() - 1);
    this.next = next;
    for (int r = 0; r < BLOCK; r++) {
      batch[r] = scratch.ints(to);
    }
    this.columns = scratch.ints(to * BLOCK);
    this.filtered = scratch.ints(table.count() * BLOCK);
    this.result = scratch.ints(table.count());
  }

  static double bytes(PillowAxis axis) {
    return Integer.BYTES * (BLOCK + 1.0) * (2.0 * axis.sourceCount() + axis.count());
  }

  @Override
  public void accept(int[] row) {
    System.arraycopy(row, from, batch[taken++ % BLOCK], from, to - from);
    if (taken % BLOCK != 0 && taken != height) {
      return;
    }
    for (int left = from; left < to; left += TILE) {
      for (int r = 0; r < BLOCK; r += 4) {
        transpose(r, left, Math.min(to, left + TILE));
      }
    }
    kernel.filter(table, 0, table.count(), columns, to, BLOCK, filtered);
    for (int r = 0; r <= (taken - 1) % BLOCK; r++) {
      extract(r);
      next.accept(result);
    }
  }

  private void transpose(int r, int left, int right) {
    int[] a = batch[r];
    int[] b = batch[r + 1];
    int[] c = batch[r + 2];
    int[] d = batch[r + 3];
    for (int x = left; x < right; x++) {
      columns[x * BLOCK + r] = a[x];
      columns[x * BLOCK + r + 1] = b[x];
      columns[x * BLOCK + r + 2] = c[x];
      columns[x * BLOCK + r + 3] = d[x];
    }
  }

  private void extract(int r) {
    int count = table.count();
    for (int x = 0; x < count; x++) {
      result[x] = filtered[x * BLOCK + r];
    }
  }
}
