package io.mipmill.internal.plan;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.FormatTraits.Trait;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PictureOptions.OutputChannels;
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

  public FormatTraits traits() {
    return Encoders.of(format).traits();
  }

  /** Whether the picture is rendered whole, and its pixels then decide what is cut off. */
  public boolean cutsLater() {
    return x.written() < x.canvas() || y.written() < y.canvas();
  }

  /** Whether the output can hold a source's palette. */
  public boolean holdsPalette() {
    return traits().has(Trait.PALETTE) && options().output().depth() == 8 && !forcesChannels();
  }

  public boolean pads() {
    return x.canvas() > x.scaled() || y.canvas() > y.scaled();
  }

  public boolean crops() {
    return x.canvas() < x.scaled() || y.canvas() < y.scaled();
  }

  /** Returns 0xAARRGGBB of the corners that a warp leaves bare, and of the gaps in an atlas. */
  int bare(Layout source) {
    Placement placement = options().placement();
    Edge edge = options().filtering().edge();
    boolean colored = placement.backgroundGiven() || edge == Edge.BACKGROUND;
    boolean clear = edge == Edge.TRANSPARENT || (source.hasAlpha() && !colored);
    return clear && !flattens() ? 0 : placement.background();
  }

  /** Returns the shape of the picture before it is turned upright and padded. */
  public Shape storedShape(Layout working) {
    int background = options().placement().background();
    boolean flattens = flattens();
    boolean showsBackground = pads() || (flattens && working.hasAlpha());
    Layout layout =
        Layout.of(
            working.hasColor() || (showsBackground && !WorkingSpace.isGray(background)),
            !flattens && (working.hasAlpha() || (pads() && !WorkingSpace.isOpaque(background))));
    int depth = traits().depth(options().output().depth()) > 8 ? 16 : 8;
    return orientation.transposes()
        ? new Shape(y.visible(), x.visible(), layout, depth)
        : new Shape(x.visible(), y.visible(), layout, depth);
  }

  /** Returns that shape with the channels that are written. */
  public Shape writtenShape(Layout working) {
    Shape stored = storedShape(working);
    Layout layout =
        switch (options().output().channels()) {
          case AUTO -> stored.layout();
          case RGB -> Layout.RGB;
          case GRAY -> Layout.GRAY;
        };
    return new Shape(stored.width(), stored.height(), layout, stored.depth());
  }

  /** Returns an upper estimate of the bytes that the picture, its copies and its file take. */
  double memory(Layout working) {
    int copies = pads() || orientation != Orientation.UPRIGHT ? 2 : 1;
    double cut = cutsLater() ? canvasBytes(working) : 0;
    double forced = forcesChannels() ? writtenPixels() * writtenPixelBytes(working) : 0;
    return canvasBytes(working) * copies + cut + forced + encoding(working);
  }

  /** Returns the part of that which the encoder and the file take. */
  double encoding(Layout working) {
    return Encoders.of(format)
        .memory(writtenPixels(), writtenPixelBytes(working), options().output().lossless());
  }

  private double writtenPixels() {
    return (double) x.written() * y.written();
  }

  private int writtenPixelBytes(Layout working) {
    Shape stored = storedShape(working);
    return options().output().channels() == OutputChannels.RGB
        ? 3 * stored.depth() / 8
        : stored.pixelBytes();
  }

  public boolean forcesChannels() {
    return options().output().channels() != OutputChannels.AUTO;
  }

  private boolean flattens() {
    return forcesChannels() || !traits().has(Trait.ALPHA);
  }

  private double canvasBytes(Layout working) {
    return (double) x.canvas() * y.canvas() * storedShape(working).pixelBytes();
  }
}
