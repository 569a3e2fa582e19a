package io.mipmill.internal.quick;

import io.mipmill.internal.pixel.Scratch;
import java.util.function.Consumer;

/**
 * Box halving of one axis or both: pairs along the upright rows are averaged, then pairs of those.
 * The last pixel of an odd side is left out.
 */
final class Halver implements Consumer<byte[]> {
  private final Packing packing;
  private final Consumer<byte[]> next;
  private final Extent from;
  private final Extent to;
  private final boolean halvesColumns;

  /** How many pixels have a right-hand neighbour to be averaged with, if any are. */
  private final int pairs;

  /** The bytes of an odd pixel that is left out at the start of a row. */
  private final int skipped;

  private final byte[] shifted;
  private final byte[] upper;
  private final byte[] lower;
  private final byte[] mean;
  private final byte[] result;
  private int taken;

  Halver(Packing packing, Scratch scratch, Extent from, Extent to, Consumer<byte[]> next) {
    this.packing = packing;
    this.next = next;
    this.from = from;
    this.to = to;
    this.halvesColumns = to.columns() < from.columns();
    this.pairs = from.columns() - (halvesColumns ? 1 : 0);
    this.skipped = from.reversesColumns() ? from.columns() % 2 * packing.bytes() : 0;
    this.shifted = packing.row(scratch, from.columns());
    this.upper = packing.row(scratch, from.columns());
    this.lower = packing.row(scratch, from.columns());
    this.mean = packing.row(scratch, from.columns());
    this.result = packing.row(scratch, to.columns());
    this.taken = from.reversesRows() ? -(from.rows() % 2) : 0;
  }

  @Override
  public void accept(byte[] row) {
    boolean turned = from.orientation().transposes();
    int y = taken++;
    if (to.rows() == from.rows()) {
      across(row, mean);
    } else if (y < 0) {
      return;
    } else if (y % 2 == 0) {
      if (turned) {
        System.arraycopy(row, 0, upper, 0, from.columns() * packing.bytes());
      } else {
        across(row, upper);
      }
      return;
    } else if (turned) {
      packing.average(upper, row, lower, from.columns());
      across(lower, mean);
    } else {
      across(row, lower);
      packing.average(upper, lower, mean, pairs);
    }
    if (halvesColumns) {
      Words.thin(mean, skipped, to.columns(), packing.bytes(), result);
    }
    next.accept(halvesColumns ? result : mean);
  }

  /** Averages every pixel with the next: in vectors that is quicker than every other one. */
  private void across(byte[] row, byte[] means) {
    if (halvesColumns) {
      System.arraycopy(row, packing.bytes(), shifted, 0, pairs * packing.bytes());
      packing.average(row, shifted, means, pairs);
    } else {
      System.arraycopy(row, 0, means, 0, pairs * packing.bytes());
    }
  }
}
