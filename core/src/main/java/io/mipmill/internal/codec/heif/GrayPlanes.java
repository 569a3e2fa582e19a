package io.mipmill.internal.codec.heif;

import com.sun.jna.Pointer;
import io.mipmill.internal.color.ColorSamples;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a monochrome image, from its planes. libheif's own conversion to RGB leaves the range
 * of video, 16 to 235, as it is.
 */
final class GrayPlanes implements RowReader {
  /** One channel. Its samples take two bytes in the machine's order if they have over 8 bits. */
  record Channel(Pointer samples, int stride, int bits) {
    void read(int y, int[] into) {
      ByteBuffer row =
          samples.getByteBuffer((long) stride * y, stride).order(ByteOrder.nativeOrder());
      Arrays.setAll(into, x -> bits > 8 ? row.getChar(2 * x) : row.get(x) & 0xff);
    }

    double largest() {
      return (1 << bits) - 1;
    }
  }

  private final Shape shape;
  private final Channel gray;
  private final @Nullable Channel alpha;
  private final boolean premultiplied;
  private final double black;
  private final double white;
  private final int[] grays;
  private final int[] alphas;
  private int y;

  GrayPlanes(
      Shape shape,
      Channel gray,
      boolean fullRange,
      @Nullable Channel alpha,
      boolean premultiplied) {
    this.shape = shape;
    this.gray = gray;
    this.alpha = alpha;
    this.premultiplied = premultiplied;
    this.black = fullRange ? 0 : Math.scalb(16.0, gray.bits - 8);
    this.white = fullRange ? gray.largest() : Math.scalb(235.0, gray.bits - 8);
    this.grays = new int[shape.width()];
    this.alphas = new int[shape.width()];
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public void read(byte[] row) {
    Objects.checkIndex(y, shape.height());
    gray.read(y, grays);
    if (alpha != null) {
      alpha.read(y, alphas);
    }
    y++;
    Layout layout = shape.layout();
    for (int x = 0, at = 0; x < shape.width(); x++) {
      double opacity = alpha == null ? 1 : alphas[x] / alpha.largest();
      double shade = (grays[x] - black) / (white - black);
      int sample = ColorSamples.quantize(premultiplied && opacity > 0 ? shade / opacity : shade);
      for (int channel = 0; channel < layout.colors(); channel++) {
        ColorSamples.set(row, at++, shape.depth(), sample);
      }
      if (layout.hasAlpha()) {
        ColorSamples.set(row, at++, shape.depth(), ColorSamples.quantize(opacity));
      }
    }
  }
}
