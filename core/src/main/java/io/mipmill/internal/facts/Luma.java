package io.mipmill.internal.facts;

import io.mipmill.internal.pillow.PillowGray;
import io.mipmill.internal.pixel.Shape;

/** Turns stored pixels to 8-bit grey, as Pillow does. */
final class Luma {
  private Luma() {}

  /** Transparency is laid over white: what it hides is mostly one colour, the same in any logo. */
  static void write(byte[] samples, Shape shape, int pixels, byte[] shades) {
    int next = shape.layout().hasColor() ? shape.depth() / 8 : 0;
    int step = shape.pixelBytes();
    int alpha = step - shape.depth() / 8;
    boolean hasAlpha = shape.layout().hasAlpha();
    for (int i = 0, at = 0; i < pixels; i++, at += step) {
      int luma =
          PillowGray.luma(
              samples[at] & 0xff, samples[at + next] & 0xff, samples[at + 2 * next] & 0xff);
      if (hasAlpha) {
        luma = 255 - ((255 - luma) * (samples[at + alpha] & 0xff) + 127) / 255;
      }
      shades[i] = (byte) luma;
    }
  }
}
