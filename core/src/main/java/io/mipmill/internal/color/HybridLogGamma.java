package io.mipmill.internal.color;

import io.mipmill.internal.pixel.Shape;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Shows HLG as ITU-R BT.2100 does on a display of 1000 cd/m2. The system gamma applies to the
 * luminance of a pixel, so no curve for each channel can stand for it.
 *
 * @param toSrgb from the picture's linear primaries, unless they are sRGB's
 */
record HybridLogGamma(@Nullable Matrix toSrgb) implements SourceColor.RowConverter {
  private static final double PEAK = 1000;
  private static final double SYSTEM_GAMMA = 1.2;

  private static final float[] SCENE = table(HybridLogGamma::sceneLight);

  /** By the square root of luminance, along which the gain is smooth enough for a table. */
  private static final float[] GAIN =
      table(root -> PEAK * StrictMath.pow(root, 2 * (SYSTEM_GAMMA - 1)));

  /** By the square root of linear light, which keeps the shadows' precision. */
  private static final float[] STORED = table(root -> Curve.SRGB.toStored(root * root));

  private static float[] table(DoubleUnaryOperator function) {
    float[] table = new float[ColorSamples.FULL + 1];
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) function.applyAsDouble(i / (double) ColorSamples.FULL);
    }
    return table;
  }

  private static double sceneLight(double stored) {
    return stored <= 0.5
        ? stored * stored / 3
        : (StrictMath.exp((stored - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  }

  @Override
  public void convert(byte[] row, Shape shape) {
    int depth = shape.depth();
    int channels = shape.layout().channels();
    int step = shape.layout().hasColor() ? 1 : 0;
    Matrix m = toSrgb == null ? new Matrix(1, 0, 0, 0, 1, 0, 0, 0, 1) : toSrgb;
    for (int at = 0; at < shape.width() * channels; at += channels) {
      double red = SCENE[ColorSamples.get(row, at, depth)];
      double green = SCENE[ColorSamples.get(row, at + step, depth)];
      double blue = SCENE[ColorSamples.get(row, at + 2 * step, depth)];
      double gain = GAIN[root(0.2627 * red + 0.6780 * green + 0.0593 * blue)];
      red = Cicp.toneMap(gain * red);
      green = Cicp.toneMap(gain * green);
      blue = Cicp.toneMap(gain * blue);
      store(row, at, depth, m.a() * red + m.b() * green + m.c() * blue);
      store(row, at + step, depth, m.d() * red + m.e() * green + m.f() * blue);
      store(row, at + 2 * step, depth, m.g() * red + m.h() * green + m.i() * blue);
    }
  }

  private static void store(byte[] row, int index, int depth, double linear) {
    ColorSamples.set(row, index, depth, ColorSamples.quantize(STORED[root(linear)]));
  }

  private static int root(double linear) {
    return ColorSamples.quantize(Math.sqrt(Math.max(0, linear)));
  }
}
