package io.mipmill.internal.codec;

import io.mipmill.core.result.Format;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;

/**
 * What is known of a source before any pixel is decoded.
 *
 * @param shape of the full-size rows that its decoder gives; CMYK and Lab arrive as sRGB
 * @param pixelAspect the width of a stored pixel over its height
 */
public record Header(
    Format format,
    Shape shape,
    Orientation orientation,
    SourceColor color,
    SampleType storage,
    int frames,
    double pixelAspect) {
  /** Describes a source with square pixels. */
  public Header(
      Format format,
      Shape shape,
      Orientation orientation,
      SourceColor color,
      SampleType storage,
      int frames) {
    this(format, shape, orientation, color, storage, frames, 1);
  }

  /** Returns the width in square pixels, before any turn. No side is shown shorter than stored. */
  public int shownWidth() {
    return (int) Math.round(shape.width() * Math.max(1, pixelAspect));
  }

  /** Returns the height in square pixels, before any turn. */
  public int shownHeight() {
    return (int) Math.round(shape.height() / Math.min(1, pixelAspect));
  }

  public Header withShape(Shape other) {
    return new Header(format, other, orientation, color, storage, frames, pixelAspect);
  }

  public Header withColor(SourceColor other) {
    return new Header(format, shape, orientation, other, storage, frames, pixelAspect);
  }
}
