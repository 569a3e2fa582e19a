package io.mipmill.internal.codec;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.color.ColorSamples;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.util.Arrays;

/**
 * The RGBA canvas on which the frames of an animation are laid. It starts transparent, and stored
 * values are blended as they are, both as in browsers.
 */
public final class AnimationCanvas {
  /** What becomes of a frame's area before the next frame is drawn. */
  public enum Disposal {
    KEEP,
    CLEAR,
    RESTORE
  }

  private final Shape shape;
  private final byte[] samples;
  private byte[] saved = new byte[0];
  private Rectangle area = new Rectangle();
  private Disposal disposal = Disposal.KEEP;

  public AnimationCanvas(Shape shape) {
    if (shape.bytes() > Integer.MAX_VALUE - 8) {
      throw new ImageException(Reason.TOO_LARGE, "a frame of the animation takes more than 2 GiB");
    }
    this.shape = shape;
    this.samples = new byte[(int) shape.bytes()];
  }

  /** Returns the most bytes that a canvas of this shape holds. */
  public static long memory(Shape shape) {
    return 2 * shape.bytes() + 2L * shape.rowBytes();
  }

  /** Browsers slow down a frame of 10 ms or less, and files are made to rely on it. */
  public static int millisShown(int stated) {
    return stated <= 10 ? 100 : stated;
  }

  /** Disposes of the last frame, and begins one whose area lies within the canvas. */
  public void begin(Rectangle next, Disposal afterwards) {
    for (int y = area.y; disposal != Disposal.KEEP && y < area.y + area.height; y++) {
      int from = y * shape.rowBytes() + area.x * shape.pixelBytes();
      int length = area.width * shape.pixelBytes();
      if (disposal == Disposal.CLEAR) {
        Arrays.fill(samples, from, from + length, (byte) 0);
      } else {
        System.arraycopy(saved, from, samples, from, length);
      }
    }
    area = next;
    disposal = afterwards;
    if (afterwards == Disposal.RESTORE) {
      saved = saved.length == 0 ? new byte[samples.length] : saved;
      System.arraycopy(samples, 0, saved, 0, samples.length);
    }
  }

  /**
   * Draws an RGBA row of the frame.
   *
   * @param over whether the canvas shows through it, or is replaced
   */
  public void draw(int y, byte[] row, boolean over) {
    int size = shape.pixelBytes();
    int first = (area.y + y) * shape.width() + area.x;
    if (!over) {
      System.arraycopy(row, 0, samples, first * size, area.width * size);
      return;
    }
    for (int x = 0; x < area.width; x++) {
      int alpha = ColorSamples.get(row, 4 * x + 3, shape.depth());
      if (alpha == ColorSamples.FULL) {
        System.arraycopy(row, x * size, samples, (first + x) * size, size);
      } else if (alpha > 0) {
        blend(row, 4 * x, alpha / (double) ColorSamples.FULL, 4 * (first + x));
      }
    }
  }

  private void blend(byte[] row, int from, double above, int to) {
    int depth = shape.depth();
    double below = (1 - above) * ColorSamples.get(samples, to + 3, depth) / ColorSamples.FULL;
    for (int c = 0; c < 3; c++) {
      double sum =
          above * ColorSamples.get(row, from + c, depth)
              + below * ColorSamples.get(samples, to + c, depth);
      ColorSamples.set(samples, to + c, depth, (int) (sum / (above + below) + 0.5));
    }
    ColorSamples.set(samples, to + 3, depth, ColorSamples.quantize(above + below));
  }

  /** Returns the rows of the canvas, which are valid until the next frame begins. */
  public RowReader rows() {
    return new RowReader() {
      private int y;

      @Override
      public Shape shape() {
        return shape;
      }

      @Override
      public void read(byte[] row) {
        System.arraycopy(samples, y++ * shape.rowBytes(), row, 0, shape.rowBytes());
      }
    };
  }
}
