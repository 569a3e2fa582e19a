package io.mipmill.internal.resample;

import io.mipmill.internal.color.Curve;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Shape;
import java.util.List;

/**
 * Clamps rows of straight floats, takes their colour through curves, and rounds them to samples.
 */
final class Quantizer {
  private final Kernels kernels;
  private final Shape shape;
  private final List<Curve> curves;
  private final boolean plainSrgb;

  Quantizer(Workbench bench, Shape shape, List<Curve> curves) {
    this.kernels = bench.kernels();
    this.shape = shape;
    this.curves = curves;
    this.plainSrgb = shape.depth() == 8 && curves.equals(SourceColor.SRGB.curves());
  }

  void write(float[] row, int width, byte[] samples, int offset) {
    Layout layout = shape.layout();
    int count = width * layout.channels();
    if (plainSrgb) {
      kernels.encodeSrgb(row, count, samples, offset);
    } else {
      for (int c = 0; c < layout.colors(); c++) {
        writeChannel(row, c, count, curves.get(c), samples, offset);
      }
    }
    if (layout.hasAlpha()) {
      writeChannel(row, layout.colors(), count, Curve.LINEAR, samples, offset);
    }
  }

  private void writeChannel(
      float[] row, int channel, int count, Curve curve, byte[] samples, int offset) {
    float[] table = curve.equals(Curve.LINEAR) ? null : CurveTables.encoding(curve);
    int step = shape.layout().channels();
    boolean deep = shape.depth() == 16;
    for (int i = channel; i < count; i += step) {
      float clamped = row[i] > 0 ? (row[i] < 1 ? row[i] : 1) : 0;
      float stored = table == null ? clamped : CurveTables.encode(table, clamped);
      if (deep) {
        int level = (int) (stored * 65535 + 0.5f);
        samples[offset + 2 * i] = (byte) (level >> 8);
        samples[offset + 2 * i + 1] = (byte) level;
      } else {
        samples[offset + i] = (byte) (int) (stored * 255 + 0.5f);
      }
    }
  }
}
