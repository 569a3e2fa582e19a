package io.mipmill.internal.quick;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Scratch;
import java.util.function.Consumer;

/**
 * Edge-directed doubling. Each quarter of a pixel is averaged towards the most alike of its
 * vertical, horizontal and diagonal neighbours, or towards the mean of the first two if those are
 * the most alike. Borders are replicated.
 *
 * <p>The four quarters that meet in the middle of a 2x2 cell ask about the same six pairs, and two
 * of those belong to the cells before it. So a source pixel costs four distances.
 *
 * <p>All is worked out a row of cells at a time, in loops that have no branch and use one index for
 * all their arrays, since only those does Java 17 turn into vectors. That is why a row is also kept
 * as a copy that is shifted by one pixel.
 */
final class Doubler implements Consumer<byte[]> {
  private final Packing packing;
  private final Scratch scratch;
  private final Slots slots;
  private final PixelDistances metric;
  private final Consumer<byte[]> next;
  private final Extent from;
  private final int cells;
  private final int lanes;
  private final int limit;

  private final int[] leftSide;
  private final int[] rightSide;
  private final Diagonal falling;
  private final Diagonal rising;
  private final byte[] partners;
  private final byte[] leftQuarters;
  private final byte[] rightQuarters;
  private final byte[] result;
  private Line upper;
  private Line lower;
  private int taken;

  Doubler(Packing packing, Scratch scratch, Stage.Doubled stage, Consumer<byte[]> next) {
    this.packing = packing;
    this.scratch = scratch;
    this.slots = new Slots(packing.bytes());
    this.metric = new PixelDistances(stage.distance(), packing.stored().layout());
    this.next = next;
    this.from = stage.parent().extent();
    this.cells = from.columns() + 1;
    this.lanes = cells * slots.lanes();
    this.limit = metric.ofLevels(stage.boundary());
    this.leftSide = scratch.ints(lanes);
    this.rightSide = scratch.ints(lanes);
    this.falling = new Diagonal();
    this.rising = new Diagonal();
    this.partners = slotRow();
    this.leftQuarters = slotRow();
    this.rightQuarters = slotRow();
    this.result = packing.row(scratch, 2 * cells);
    this.upper = new Line();
    this.lower = new Line();
  }

  @Override
  public void accept(byte[] row) {
    Line free = upper;
    upper = lower;
    lower = free;
    lower.load(row);
    Line above = taken++ == 0 ? lower : upper;
    compare(above, lower);
    if (above != lower) {
      emit(above, lower, falling, rising);
    }
    emit(lower, above, rising, falling);
    if (taken == from.rows()) {
      compare(lower, lower);
      emit(lower, lower, falling, rising);
    }
  }

  private void compare(Line above, Line below) {
    metric.measure(above.left.keys, below.left.keys, leftSide, lanes);
    // The right side of the last cell is never asked for.
    System.arraycopy(leftSide, slots.lanes(), rightSide, 0, lanes - slots.lanes());
    falling.join(above.left, below.right);
    rising.join(above.right, below.left);
  }

  /** Hands on the half of a line that faces another, given the diagonals from its corners. */
  private void emit(Line own, Line other, Diagonal fromLeft, Diagonal fromRight) {
    blend(
        own.left.pixels,
        new Offer(other.left.pixels, leftSide),
        new Offer(own.right.pixels, own.across),
        new Offer(other.right.pixels, fromLeft.gaps),
        new Offer(fromRight.means, fromRight.gaps),
        leftQuarters);
    blend(
        own.right.pixels,
        new Offer(other.right.pixels, rightSide),
        new Offer(own.left.pixels, own.across),
        new Offer(other.left.pixels, fromRight.gaps),
        new Offer(fromLeft.means, fromLeft.gaps),
        rightQuarters);
    // A pixel is the right-hand corner of one cell, and then the left-hand corner of the next.
    slots.weave(rightQuarters, leftQuarters, from.columns(), result);
    next.accept(result);
  }

  private void blend(
      byte[] own, Offer down, Offer across, Offer diagonal, Offer cross, byte[] quarters) {
    boolean turned = from.orientation().transposes();
    choose(own, turned ? across : down, turned ? down : across, diagonal, cross);
    packing.average(own, partners, quarters, cells, slots.bytes());
  }

  /** Takes the nearest offer, the first of equal ones, or else the pixel itself. */
  private void choose(byte[] own, Offer first, Offer second, Offer third, Offer fourth) {
    for (int lane = 0; lane < lanes; lane++) {
      int at = lane * Integer.BYTES;
      int gap = first.gaps[lane];
      int partner = Words.getInt(first.pixels, at);
      partner = ifLess(second.gaps[lane], gap, Words.getInt(second.pixels, at), partner);
      gap = least(second.gaps[lane], gap);
      partner = ifLess(third.gaps[lane], gap, Words.getInt(third.pixels, at), partner);
      gap = least(third.gaps[lane], gap);
      partner = ifLess(fourth.gaps[lane], gap, Words.getInt(fourth.pixels, at), partner);
      gap = least(fourth.gaps[lane], gap);
      Words.setInt(partners, at, ifLess(limit, gap, Words.getInt(own, at), partner));
    }
  }

  private static int ifLess(int a, int b, int then, int otherwise) {
    return otherwise ^ ((otherwise ^ then) & ((a - b) >> 31));
  }

  private static int least(int a, int b) {
    return b + ((a - b) & ((a - b) >> 31));
  }

  private byte[] slotRow() {
    return scratch.bytes(lanes * Integer.BYTES + Kernels.SLACK);
  }

  /** What one corner of every cell may be averaged with, and the distance that speaks for it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Offer(byte[] pixels, int[] gaps) {}

  /** One corner of every cell. */
  private final class Corners {
    final byte[] pixels = slotRow();
    final int[] keys = scratch.ints(lanes);
  }

  /** Two opposite corners of every cell: their average and their distance. */
  private final class Diagonal {
    final byte[] means = slotRow();
    final int[] gaps = scratch.ints(lanes);

    void join(Corners first, Corners second) {
      packing.average(first.pixels, second.pixels, means, cells, slots.bytes());
      metric.measure(first.keys, second.keys, gaps, lanes);
    }
  }

  /** A source row, as the top or the bottom of the cells. */
  private final class Line {
    final Corners left = new Corners();
    final Corners right = new Corners();
    final int[] across = scratch.ints(lanes);

    void load(byte[] row) {
      int slot = slots.bytes();
      int end = from.columns() * slot;
      slots.fill(row, from.columns(), right.pixels);
      System.arraycopy(right.pixels, end - slot, right.pixels, end, slot);
      packing.colors(right.pixels, right.keys, lanes);
      metric.toKeys(right.keys, lanes);
      System.arraycopy(right.pixels, 0, left.pixels, 0, slot);
      System.arraycopy(right.pixels, 0, left.pixels, slot, end);
      System.arraycopy(right.keys, 0, left.keys, 0, slots.lanes());
      System.arraycopy(right.keys, 0, left.keys, slots.lanes(), lanes - slots.lanes());
      metric.measure(left.keys, right.keys, across, lanes);
    }
  }
}
