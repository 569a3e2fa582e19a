package io.mipmill.internal.codec.jpeg;

import static io.mipmill.internal.codec.Decoder.FULL_SCALE;

import io.mipmill.internal.codec.Reduction;
import io.mipmill.internal.kernel.BlockKernels;
import io.mipmill.internal.kernel.KernelChoice;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.kernel.PortableBlockKernels;
import io.mipmill.internal.pixel.BandLayout;
import io.mipmill.internal.pixel.BandReader;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A JPEG as bands. Where its data turns out irregular, the ordinary decoder starts over: it either
 * names the damage or supplies the remaining rows, so a file fails in the same way on both paths.
 */
final class JpegBands implements BandReader {
  private final Shape shape;
  private final BlockGrid grid;
  private final Reduction reduction;
  private final Supplier<Coefficients> coefficients;
  private final Supplier<RowReader> ordinary;
  private final Scratch scratch;
  private @Nullable RowReader rows;

  JpegBands(
      Shape shape,
      BlockGrid grid,
      Reduction reduction,
      Supplier<Coefficients> coefficients,
      Supplier<RowReader> ordinary,
      Scratch scratch) {
    this.shape = shape;
    this.grid = grid;
    this.reduction = reduction;
    this.coefficients = coefficients;
    this.ordinary = ordinary;
    this.scratch = scratch;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public BandLayout layout() {
    return grid.layout();
  }

  @Override
  public void read(byte[] row) {
    if (rows == null) {
      rows = ordinary.get();
    }
    rows.read(row);
  }

  @Override
  public void pour(float @Nullable [][] curves, Sink sink) {
    BlockKernels kernels = KernelChoice.LOADED.expectBlocks(shape.pixels());
    PortableBlockKernels tabulated =
        curves == null ? new PortableBlockKernels() : new PortableBlockKernels(curves);
    int firstMissing;
    try (Coefficients source = coefficients.get()) {
      BlockKernels lighting = curves == null ? kernels : tabulated;
      firstMissing =
          new BandDecoder(grid, source, kernels, lighting, scratch, sink)
              .pour(reduction, curves == null);
    }
    if (firstMissing >= 0) {
      pourRows(firstMissing, tabulated, sink);
    }
  }

  private void pourRows(int first, PortableBlockKernels lighting, Sink sink) {
    BandLayout layout = layout();
    int[] positions = layout.positions(FULL_SCALE, scratch);
    int step = layout.channelStep(FULL_SCALE);
    float[][] batch = new float[Kernels.BATCH][];
    Arrays.setAll(batch, unused -> scratch.floats(layout.rowLength(FULL_SCALE) + Kernels.SLACK));
    byte[] stored = scratch.bytes(shape.rowBytes());
    for (int y = 0; y < shape.height(); y++) {
      read(stored);
      if (y >= first) {
        int slot = y % Kernels.BATCH;
        for (int x = 0; x < shape.width(); x++) {
          lighting.lightStored(stored, x, layout.channels(), batch[slot], positions[x], step);
        }
        if (slot == Kernels.BATCH - 1 || y == shape.height() - 1) {
          sink.accept(FULL_SCALE, y - slot, batch, slot + 1);
        }
      }
    }
  }
}
