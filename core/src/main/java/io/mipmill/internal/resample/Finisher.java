package io.mipmill.internal.resample;

import io.mipmill.internal.color.Curve;
import io.mipmill.internal.color.Matrix;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.util.Collections;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects rows of a working space into a stored picture: divides by alpha, converts the colour,
 * flattens where the picture has no alpha, and rounds.
 */
public final class Finisher implements RowSink {
  private final WorkingSpace space;
  private final Shape shape;
  private final @Nullable Matrix toOutput;

  /** Encoded values that must be converted have to pass through linear light after all. */
  private final boolean decodes;

  private final Quantizer quantizer;
  private final float[] background;
  private final float[] straight;
  private final byte[] samples;
  private final @Nullable Consumer<byte[]> next;
  private int taken;

  /** The shape's layout has colour if the space's has; the background is sRGB, 0xAARRGGBB. */
  public Finisher(Workbench bench, WorkingSpace space, Shape shape, int background) {
    this(bench, space, shape, background, null);
  }

  /** With a sink, each stored row is lent to that and no picture is kept. */
  public Finisher(
      Workbench bench,
      WorkingSpace space,
      Shape shape,
      int background,
      @Nullable Consumer<byte[]> next) {
    this.next = next;
    this.space = space;
    this.shape = shape;
    this.toOutput = space.keeps() ? null : space.source().toSrgb();
    this.decodes = !space.linear() && !space.storesAsOutput();
    boolean endsLinear = space.linear() || decodes;
    this.quantizer =
        new Quantizer(
            bench, shape, endsLinear ? space.outputCurves() : Collections.nCopies(3, Curve.LINEAR));
    Layout layout = shape.layout();
    this.background = bench.row(layout.channels());
    double[] light = WorkingSpace.light(background, space.keeps() ? space.source().toSrgb() : null);
    for (int c = 0; c < layout.colors(); c++) {
      double inGamut = Math.max(0, Math.min(1, light[c]));
      this.background[c] =
          (float) (endsLinear ? inGamut : space.outputCurves().get(c).toStored(inGamut));
    }
    this.background[layout.colors()] = (background >>> 24) / 255f;
    this.straight = bench.row(shape.width() * layout.channels());
    this.samples =
        bench.scratch().bytes(next == null ? Math.toIntExact(shape.bytes()) : shape.rowBytes());
  }

  /** Returns the picture, which is whole once every row has come. */
  public Picture picture() {
    return new Picture(shape, samples);
  }

  /** Returns the background as one stored pixel of the picture. */
  public byte[] backgroundPixel() {
    byte[] pixel = new byte[shape.pixelBytes()];
    quantizer.write(background, 1, pixel, 0);
    return pixel;
  }

  @Override
  public void accept(float[][] rows, int count) {
    Layout from = space.layout();
    for (int r = 0; r < count; r++) {
      float[] row = rows[r];
      if (from.hasAlpha() || from != shape.layout() || decodes) {
        straighten(row);
        row = straight;
      }
      if (decodes) {
        decode();
      }
      if (toOutput != null) {
        convert(row, toOutput);
        row = straight;
      }
      if (from.hasAlpha() && !shape.layout().hasAlpha()) {
        flatten(rows[r]);
      }
      quantizer.write(row, shape.width(), samples, next == null ? taken++ * shape.rowBytes() : 0);
      if (next != null) {
        next.accept(samples);
      }
    }
  }

  /** Divides by the unclamped alpha; a pixel that rounds to invisible becomes black. */
  private void straighten(float[] row) {
    Layout from = space.layout();
    Layout to = shape.layout();
    int second = from.hasColor() ? 1 : 0;
    float faintest = 0.49f / ((1 << shape.depth()) - 1);
    int end = shape.width() * from.channels();
    for (int in = 0, out = 0; in < end; in += from.channels(), out += to.channels()) {
      float alpha = from.hasAlpha() ? row[in + from.colors()] : 1;
      float scale = alpha > faintest ? 1 / alpha : 0;
      // Four floats whatever the layout: the next pixel overwrites those that are too many.
      straight[out] = row[in] * scale;
      straight[out + 1] = row[in + second] * scale;
      straight[out + 2] = row[in + 2 * second] * scale;
      straight[out + to.colors()] = alpha;
    }
  }

  private void decode() {
    int step = shape.layout().channels();
    for (int c = 0; c < shape.layout().colors(); c++) {
      float[] table = CurveTables.decoding(space.source().curves().get(c), 16);
      for (int i = c; i < shape.width() * step; i += step) {
        straight[i] = table[Math.round(clamp(straight[i]) * 65535)];
      }
    }
  }

  private void convert(float[] row, Matrix matrix) {
    float a = (float) matrix.a();
    float b = (float) matrix.b();
    float c = (float) matrix.c();
    float d = (float) matrix.d();
    float e = (float) matrix.e();
    float f = (float) matrix.f();
    float g = (float) matrix.g();
    float h = (float) matrix.h();
    float i = (float) matrix.i();
    int step = shape.layout().channels();
    int end = shape.width() * step;
    for (int at = 0; at < end; at += step) {
      float red = row[at];
      float green = row[at + 1];
      float blue = row[at + 2];
      straight[at] = a * red + b * green + c * blue;
      straight[at + 1] = d * red + e * green + f * blue;
      straight[at + 2] = g * red + h * green + i * blue;
    }
  }

  private void flatten(float[] row) {
    Layout from = space.layout();
    int colors = shape.layout().colors();
    for (int x = 0; x < shape.width(); x++) {
      float alpha = clamp(row[x * from.channels() + from.colors()]);
      for (int c = 0; c < colors; c++) {
        int at = x * colors + c;
        straight[at] = clamp(straight[at]) * alpha + background[c] * (1 - alpha);
      }
    }
  }

  private static float clamp(float value) {
    return value > 0 ? (value < 1 ? value : 1) : 0;
  }
}
