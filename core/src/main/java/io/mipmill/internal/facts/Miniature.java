package io.mipmill.internal.facts;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pillow.PillowAxis;
import io.mipmill.internal.pillow.PillowFilter;
import io.mipmill.internal.pillow.PillowResize;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.quick.Collector;
import io.mipmill.internal.resample.Workbench;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The small upright sRGB copy of a source that facts are read from, and its reductions. */
public final class Miniature {
  private static final int LONG_SIDE = 256;

  /** A panorama is stretched to this, so that its hashes still have rows to compare. */
  private static final int LEAST_SIDE = 64;

  private final Workbench bench;
  private final Picture picture;
  private final StoredShades stored;
  private final int sourceWidth;
  private final int sourceHeight;
  private @Nullable Picture gray;
  private @Nullable Swatches colors;

  /** The picture has 8 bits, and the sides that {@link #side} gives for the upright source. */
  public Miniature(
      Workbench bench, Picture picture, StoredShades stored, int sourceWidth, int sourceHeight) {
    this.stored = stored;
    this.bench = bench;
    this.picture = picture;
    this.sourceWidth = sourceWidth;
    this.sourceHeight = sourceHeight;
  }

  /** Returns the copy's side for one side of the source, which is never enlarged. */
  public static int side(int side, int otherSide) {
    return Math.min(side, fixedSide(side, otherSide));
  }

  private static int fixedSide(int side, int otherSide) {
    double scale = LONG_SIDE / (double) Math.max(side, otherSide);
    return Math.max(LEAST_SIDE, (int) Math.round(side * scale));
  }

  Picture picture() {
    return picture;
  }

  int sourceWidth() {
    return sourceWidth;
  }

  int sourceHeight() {
    return sourceHeight;
  }

  /** Returns a square of colours, whatever the picture's own proportions. */
  Swatches colors() {
    if (colors == null) {
      colors = swatches(resized(picture, PillowFilter.BOX, Swatches.SIDE, Swatches.SIDE));
    }
    return colors;
  }

  /** Returns a grey copy for a hash, of stored values if the decode gave those. */
  Swatches shades(int width, int height) {
    return stored
        .find(width, height)
        .orElseGet(() -> swatches(resized(gray(), PillowFilter.LANCZOS3, width, height)));
  }

  /** Returns the grey picture at the one scale that all sources share, however small they are. */
  Picture grayAtFixedScale() {
    int width = fixedSide(sourceWidth, sourceHeight);
    return resized(gray(), PillowFilter.LANCZOS3, width, fixedSide(sourceHeight, sourceWidth));
  }

  private Picture gray() {
    if (gray == null) {
      gray = picture.shape().layout() == Layout.GRAY ? picture : luma();
    }
    return gray;
  }

  private Picture luma() {
    Shape shape = picture.shape();
    byte[] shades = bench.scratch().bytes((int) shape.pixels());
    Luma.write(picture.samples(), shape, (int) shape.pixels(), shades);
    return new Picture(new Shape(shape.width(), shape.height(), Layout.GRAY, 8), shades);
  }

  private Picture resized(Picture from, PillowFilter filter, int width, int height) {
    Shape shape = from.shape();
    if (shape.width() == width && shape.height() == height) {
      return from;
    }
    PillowResize resize =
        PillowResize.of(
            filter,
            PillowAxis.whole(shape.width(), width),
            PillowAxis.whole(shape.height(), height));
    Collector collector = new Collector(resize.result(shape.layout()), bench.scratch());
    Consumer<byte[]> passes = resize.open(bench, shape, collector);
    byte[] row = bench.scratch().bytes(shape.rowBytes() + Kernels.SLACK);
    for (int y = 0; y < shape.height(); y++) {
      System.arraycopy(from.samples(), y * shape.rowBytes(), row, 0, shape.rowBytes());
      passes.accept(row);
    }
    return collector.picture();
  }

  private static Swatches swatches(Picture small) {
    Shape shape = small.shape();
    int[] argb = new int[(int) shape.pixels()];
    Arrays.setAll(argb, i -> Pixels.argb(small.samples(), shape, i));
    return new Swatches(shape.width(), shape.height(), argb);
  }
}
