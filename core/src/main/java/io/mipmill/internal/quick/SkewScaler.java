package io.mipmill.internal.quick;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.warp.Homography;
import io.mipmill.internal.warp.Outline.Span;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * Makes each output row by a walk along a skewed line through the source, which it holds whole.
 * Near a pixel's centre it takes the pixel, and between centres the average, as smooth Bresenham.
 */
final class SkewScaler implements Consumer<byte[]> {
  /** A position is whole pixels above these bits, and Bresenham's error term in them. */
  private static final int ERROR_BITS = 32;

  private final Packing packing;
  private final Stage.Skewed stage;
  private final Consumer<byte[]> next;
  private final int columns;
  private final int rows;
  private final int width;

  /** The source, followed by one pixel of what lies outside it. */
  private final byte[] source;

  private final long[] xs;
  private final long[] ys;
  private final int[] offsets;
  private final byte[][] lines = new byte[4][];
  private int taken;

  SkewScaler(
      Packing packing,
      Scratch scratch,
      Stage.Skewed stage,
      byte[] barePixel,
      Consumer<byte[]> next) {
    this.packing = packing;
    this.stage = stage;
    this.next = next;
    this.columns = stage.parent().extent().columns();
    this.rows = stage.parent().extent().rows();
    this.width = stage.extent().width();
    this.source = scratch.bytes(columns * rows * packing.bytes() + Kernels.SLACK);
    System.arraycopy(barePixel, 0, source, columns * rows * packing.bytes(), packing.bytes());
    this.xs = new long[width];
    this.ys = new long[width];
    this.offsets = scratch.ints(width);
    Arrays.setAll(lines, unused -> packing.row(scratch, width));
  }

  @Override
  public void accept(byte[] row) {
    int length = columns * packing.bytes();
    System.arraycopy(row, 0, source, taken++ * length, length);
    for (int y = 0; taken == rows && y < stage.extent().height(); y++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("interrupted while warping");
      }
      next.accept(line(y));
    }
  }

  /** Two points this far to either side fall into one pixel exactly when the walk snaps to it. */
  private byte[] line(int y) {
    double reach = (1 - stage.snap()) / 2;
    Span outer = stage.outline().span(y, width, -reach);
    walk(y, outer);
    if (reach == 0) {
      pick(outer, 0, 0, lines[0]);
    } else {
      pair(outer, reach, -reach, lines[2]);
      pair(stage.outline().span(y, width, reach), reach, reach, lines[3]);
      packing.average(lines[2], lines[3], lines[0], width);
    }
    return lines[0];
  }

  private void walk(int y, Span span) {
    Homography map = stage.toParent();
    if (map.w().perX() != 0) {
      // In perspective the line is straight but its steps are uneven.
      for (int x = span.from(); x < span.to(); x++) {
        xs[x] = fixed(map.x(x + 0.5, y + 0.5));
        ys[x] = fixed(map.y(x + 0.5, y + 0.5));
      }
      return;
    }
    long atX = fixed(map.x(span.from() + 0.5, y + 0.5));
    long atY = fixed(map.y(span.from() + 0.5, y + 0.5));
    long stepX = fixed(map.u().perX() / map.w().at(0, y + 0.5));
    long stepY = fixed(map.v().perX() / map.w().at(0, y + 0.5));
    for (int x = span.from(); x < span.to(); x++, atX += stepX, atY += stepY) {
      xs[x] = atX;
      ys[x] = atY;
    }
  }

  private void pair(Span span, double aside, double down, byte[] mean) {
    pick(span, fixed(-aside), fixed(down), lines[0]);
    pick(span, fixed(aside), fixed(down), lines[1]);
    packing.average(lines[0], lines[1], mean, width);
  }

  private void pick(Span span, long right, long down, byte[] line) {
    int pixel = packing.bytes();
    Arrays.fill(offsets, 0, width, columns * rows * pixel);
    for (int x = span.from(); x < span.to(); x++) {
      offsets[x] = (whole(ys[x] + down, rows) * columns + whole(xs[x] + right, columns)) * pixel;
    }
    Words.gather(source, offsets, width, pixel, line);
  }

  private static long fixed(double pixels) {
    return Math.round(pixels * (1L << ERROR_BITS));
  }

  private static int whole(long position, int length) {
    return Math.max(0, Math.min(length - 1, (int) (position >> ERROR_BITS)));
  }
}
