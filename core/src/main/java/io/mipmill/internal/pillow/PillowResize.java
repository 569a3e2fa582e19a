package io.mipmill.internal.pillow;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.Workbench;
import java.util.function.Consumer;

/**
 * Pillow's {@code Image.resize}, byte for byte, on streaming rows: stored values, 22-bit weights,
 * and 8 bits after each pass.
 *
 * @param verticalFirst since each pass rounds, the order shows in the result
 */
public record PillowResize(
    PillowFilter filter, PillowAxis columns, PillowAxis rows, boolean verticalFirst) {

  /** Returns the resize of Pillow before version 13, which filters along the rows first. */
  public static PillowResize of(PillowFilter filter, PillowAxis columns, PillowAxis rows) {
    return new PillowResize(filter, columns, rows, false);
  }

  /** Returns that of Pillow 13, which starts with the columns if far more rows are dropped. */
  public static PillowResize ofVersion13(PillowFilter filter, PillowAxis columns, PillowAxis rows) {
    long rowsDropped = rows.sourceCount() - rows.scaled();
    long columnsDropped = columns.sourceCount() - columns.scaled();
    return new PillowResize(filter, columns, rows, rowsDropped > Math.max(0, 2 * columnsDropped));
  }

  /** Returns the shape of the rows that come out. */
  public Shape result(Layout layout) {
    return new Shape(columns.count(), rows.count(), layout, 8);
  }

  /** Returns an upper estimate of the bytes that the passes and their tables hold. */
  public double memory() {
    double ring =
        DownPass.bytes(rows.taps(filter), startsDown() ? columns.sourceCount() : columns.count());
    double weights =
        (columns.taps(filter) + 2.0) * columns.count() + (rows.taps(filter) + 2.0) * rows.count();
    return 1.25 * (AcrossPass.bytes(columns) + ring) + Integer.BYTES * weights;
  }

  /**
   * Returns the sink for stored rows, which hands rows of {@link #result} to {@code next}. Rows on
   * both sides have {@link Kernels#SLACK}. Of a 16-bit sample the high byte is taken.
   */
  public Consumer<byte[]> open(Workbench bench, Shape stored, Consumer<byte[]> next) {
    Scratch scratch = bench.scratch();
    LineKernel kernel = LineKernel.beside(bench.kernels());
    Layout layout = stored.layout();
    boolean premultiplies =
        layout.hasAlpha()
            && filter != PillowFilter.NEAREST
            && !(columns.keepsScale() && rows.keepsScale());
    byte[] row = scratch.bytes(result(layout).rowBytes() + Kernels.SLACK);
    PackedRows.Sink last =
        pixels -> {
          PackedRows.unpack(pixels, columns.count(), layout, row);
          if (premultiplies) {
            PackedRows.unpremultiply(row, columns.count(), layout);
          }
          next.accept(row);
        };

    FixedWeights across = FixedWeights.of(filter, columns);
    FixedWeights down = FixedWeights.of(filter, rows);
    int left = across.starts()[0];
    int right = across.end(columns.count() - 1);
    int top = down.starts()[0];
    int bottom = down.end(rows.count() - 1);
    int ring = rows.taps(filter);
    PackedRows.Sink first;
    if (startsDown()) {
      PackedRows.Sink second = new AcrossPass(kernel, scratch, across, rows.count(), last);
      first = new DownPass(kernel, scratch, down, ring, right, second);
    } else {
      PackedRows.Sink second = new DownPass(kernel, scratch, down, ring, columns.count(), last);
      first = new AcrossPass(kernel, scratch, across, bottom - top, second);
    }

    int[] pixels = scratch.ints(right);
    return new Consumer<>() {
      private int taken;

      @Override
      public void accept(byte[] samples) {
        if (taken >= top && taken < bottom) {
          PackedRows.pack(samples, stored, left, right, pixels);
          if (premultiplies) {
            PackedRows.premultiply(pixels, left, right, layout);
          }
          first.accept(pixels);
        }
        taken++;
      }
    };
  }

  /** Picking rounds nothing, so it may take the cheaper order. */
  private boolean startsDown() {
    return filter == PillowFilter.NEAREST ? rows.ratio() > 1 : verticalFirst;
  }
}
