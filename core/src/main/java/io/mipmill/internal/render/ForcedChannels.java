package io.mipmill.internal.render;

import io.mipmill.internal.color.Curve;
import io.mipmill.internal.option.PictureOptions.OutputChannels;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;

/** Turns a flattened picture to RGB, or to the grey that is as bright. */
final class ForcedChannels {
  private ForcedChannels() {}

  static Picture apply(Picture picture, OutputChannels channels, Scratch scratch) {
    if (channels == OutputChannels.AUTO) {
      return picture;
    }
    Shape from = picture.shape();
    Layout layout = channels == OutputChannels.RGB ? Layout.RGB : Layout.GRAY;
    if (from.layout() == layout) {
      return new Picture(from, picture.samples());
    }
    Shape to = new Shape(from.width(), from.height(), layout, from.depth());
    byte[] samples = scratch.bytes(Math.toIntExact(to.bytes()));
    if (layout.hasColor()) {
      for (int y = 0; y < to.height(); y++) {
        Pixels.copy(
            picture.samples(), y * from.rowBytes(), from, 0, samples, y * to.rowBytes(), layout);
      }
    } else {
      Luminance.write(picture, samples);
    }
    return new Picture(to, samples);
  }

  /** The luminance of sRGB. Its tables are built when grey is first asked for. */
  private static final class Luminance {
    private static final int LEVELS = 1 << 16;
    private static final float[] LIGHT = new float[LEVELS];

    /** The stored value by the square root of light, which spreads the dark values out. */
    private static final char[] STORED = new char[LEVELS];

    static {
      for (int i = 0; i < LEVELS; i++) {
        double share = i / (LEVELS - 1.0);
        LIGHT[i] = (float) Curve.SRGB.toLinear(share);
        STORED[i] = (char) Math.round((LEVELS - 1) * Curve.SRGB.toStored(share * share));
      }
    }

    static void write(Picture rgb, byte[] gray) {
      byte[] from = rgb.samples();
      int bytes = rgb.shape().depth() / 8;
      int end = Math.toIntExact(rgb.shape().pixels()) * bytes;
      for (int in = 0, out = 0; out < end; in += 3 * bytes, out += bytes) {
        int red = sample(from, in, bytes);
        int green = sample(from, in + bytes, bytes);
        int blue = sample(from, in + 2 * bytes, bytes);
        float light = 0.2126f * LIGHT[red] + 0.7152f * LIGHT[green] + 0.0722f * LIGHT[blue];
        int value =
            red == green && green == blue
                ? red
                : STORED[(int) (Math.sqrt(light) * (LEVELS - 1) + 0.5)];
        if (bytes == 1) {
          gray[out] = (byte) ((value + 128) / 257);
        } else {
          gray[out] = (byte) (value >> 8);
          gray[out + 1] = (byte) value;
        }
      }
    }

    /** A single byte is repeated, which scales it to 16 bits. */
    private static int sample(byte[] samples, int at, int bytes) {
      return (samples[at] & 0xff) << 8 | (samples[at + bytes - 1] & 0xff);
    }
  }
}
