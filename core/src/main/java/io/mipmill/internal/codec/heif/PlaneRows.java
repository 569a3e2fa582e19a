package io.mipmill.internal.codec.heif;

import com.sun.jna.Pointer;
import io.mipmill.internal.color.ColorSamples;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;

/** The rows of an image that libheif decoded, brought to full range and straight alpha. */
final class PlaneRows implements RowReader {
  private final Shape shape;
  private final Pointer plane;
  private final int stride;
  private final int largest;
  private final boolean premultiplied;
  private int y;

  /** Of each sample, the lowest {@code bits} are in use. */
  PlaneRows(Shape shape, Pointer plane, int stride, int bits, boolean premultiplied) {
    this.shape = shape;
    this.plane = plane;
    this.stride = stride;
    this.largest = shape.depth() == 8 ? ColorSamples.FULL : (1 << Math.max(8, bits)) - 1;
    this.premultiplied = premultiplied;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public void read(byte[] row) {
    if (y >= shape.height()) {
      throw new IllegalStateException("the picture has no more rows");
    }
    plane.read((long) stride * y++, row, 0, shape.rowBytes());
    if (largest == ColorSamples.FULL && !premultiplied) {
      return;
    }
    int depth = shape.depth();
    int channels = shape.layout().channels();
    for (int at = 0; at < shape.width() * channels; at += channels) {
      int white = premultiplied ? Math.max(1, ColorSamples.get(row, at + 3, depth)) : largest;
      for (int channel = 0; channel < channels; channel++) {
        double value = ColorSamples.get(row, at + channel, depth);
        ColorSamples.set(
            row,
            at + channel,
            depth,
            ColorSamples.quantize(value / (channel < 3 ? white : largest)));
      }
    }
  }
}
