package io.mipmill.internal.plan;

import io.mipmill.core.result.Format;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PictureOptions.Placement;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.WorkingSpace;
import io.mipmill.internal.warp.Warp;
import org.jspecify.annotations.Nullable;

/**
 * One output of one source.
 *
 * @param orientation what turns the resampled rows upright
 * @param warp what the frames are cut from, if that is not the source itself
 */
public record Target(
    Size size,
    String name,
    Format format,
    Orientation orientation,
    @Nullable Warp warp,
    Frame x,
    Frame y) {
  public PictureOptions options() {
    return size.options();
  }

  public boolean pads() {
    return x.canvas() > x.scaled() || y.canvas() > y.scaled();
  }

  boolean crops() {
    return x.canvas() < x.scaled() || y.canvas() < y.scaled();
  }

  /** Returns 0xAARRGGBB of the corners that a warp leaves bare, and of the gaps in an atlas. */
  int bare(Layout source) {
    Placement placement = options().placement();
    Edge edge = options().filtering().edge();
    boolean colored = placement.backgroundGiven() || edge == Edge.BACKGROUND;
    boolean clear = edge == Edge.TRANSPARENT || (source.hasAlpha() && !colored);
    return clear && format != Format.JPEG ? 0 : placement.background();
  }

  /** Returns the shape of the picture before it is turned upright and padded. */
  public Shape storedShape(Layout working) {
    int background = options().placement().background();
    boolean flattens = format == Format.JPEG;
    boolean showsBackground = pads() || (flattens && working.hasAlpha());
    Layout layout =
        Layout.of(
            working.hasColor() || (showsBackground && !WorkingSpace.isGray(background)),
            !flattens && (working.hasAlpha() || (pads() && !WorkingSpace.isOpaque(background))));
    int depth = format == Format.PNG || format == Format.TIFF ? options().output().depth() : 8;
    return orientation.transposes()
        ? new Shape(y.visible(), x.visible(), layout, depth)
        : new Shape(x.visible(), y.visible(), layout, depth);
  }

  /** Returns an upper estimate of the bytes that the picture, its copies and its file take. */
  double memory(Layout working) {
    boolean copies = pads() || orientation != Orientation.UPRIGHT;
    return canvasBytes(working) * (copies ? 2 : 1) + encoding(working);
  }

  /** Returns the part of that which the encoder and the file take. */
  double encoding(Layout working) {
    return canvasBytes(working) * (format == Format.WEBP && options().output().lossless() ? 10 : 3);
  }

  private double canvasBytes(Layout working) {
    return (double) x.canvas() * y.canvas() * storedShape(working).pixelBytes();
  }
}
