package io.mipmill.internal.facts;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pillow.PillowAxis;
import io.mipmill.internal.pillow.PillowFilter;
import io.mipmill.internal.pillow.PillowGray;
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
  private final int sourceWidth;
  private final int sourceHeight;
  private @Nullable Picture gray;
  private @Nullable Swatches colors;

  /** The picture has 8 bits, and the sides that {@link #side} gives for the upright source. */
  public Miniature(Workbench bench, Picture picture, int sourceWidth, int sourceHeight) {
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

  /** Returns a grey copy, made as imagehash makes one. */
  Swatches shades(int width, int height) {
    return swatches(resized(gray(), PillowFilter.LANCZOS3, width, height));
  }

  /** Returns the grey picture at the one scale that all sources share, however small they are. */
  Picture grayAtFixedScale() {
    int width = fixedSide(sourceWidth, sourceHeight);
    return resized(gray(), PillowFilter.LANCZOS3, width, fixedSide(sourceHeight, sourceWidth));
  }

  private Picture gray() {
    if (gray == null) {
      gray = picture.shape().layout() == Layout.GRAY ? picture : lumaOverWhite();
    }
    return gray;
  }

  /** The colour under transparency is mostly one flat value, which would hash all logos alike. */
  private Picture lumaOverWhite() {
    Shape shape = picture.shape();
    byte[] samples = picture.samples();
    int pixels = (int) shape.pixels();
    byte[] shades = bench.scratch().bytes(pixels);
    int second = shape.layout().hasColor() ? 1 : 0;
    int step = shape.layout().channels();
    boolean hasAlpha = shape.layout().hasAlpha();
    for (int i = 0, at = 0; i < pixels; i++, at += step) {
      int red = samples[at] & 0xff;
      int green = samples[at + second] & 0xff;
      int blue = samples[at + 2 * second] & 0xff;
      int luma = PillowGray.luma(red, green, blue);
      if (hasAlpha) {
        luma = 255 - ((255 - luma) * (samples[at + step - 1] & 0xff) + 127) / 255;
      }
      shades[i] = (byte) luma;
    }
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
