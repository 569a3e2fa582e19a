package io.mipmill.internal.kernel;

import static io.mipmill.internal.kernel.BlockConstants.BEND;
import static io.mipmill.internal.kernel.BlockConstants.BEND_BY_LEVEL;
import static io.mipmill.internal.kernel.BlockConstants.BITS_OF_255;
import static io.mipmill.internal.kernel.BlockConstants.BLACK_BITS;
import static io.mipmill.internal.kernel.BlockConstants.BLUE_BY_CB;
import static io.mipmill.internal.kernel.BlockConstants.COS_DIFFERENCE;
import static io.mipmill.internal.kernel.BlockConstants.COS_SUM;
import static io.mipmill.internal.kernel.BlockConstants.COT_EIGHTH;
import static io.mipmill.internal.kernel.BlockConstants.GREEN_BY_CB;
import static io.mipmill.internal.kernel.BlockConstants.GREEN_BY_CR;
import static io.mipmill.internal.kernel.BlockConstants.RED_BY_CR;
import static io.mipmill.internal.kernel.BlockConstants.ROOT_2;
import static io.mipmill.internal.kernel.BlockConstants.ROUNDER;
import static io.mipmill.internal.kernel.BlockConstants.STEPS;
import static io.mipmill.internal.kernel.BlockConstants.TAN_EIGHTH;
import static io.mipmill.internal.kernel.BlockConstants.TWO_COS_EIGHTH;
import static io.mipmill.internal.kernel.BlockConstants.WHITE_BITS;

import java.util.function.IntToDoubleFunction;

/** The block kernels as plain loops. They look light up in tables, and so serve any curve. */
public final class PortableBlockKernels implements BlockKernels {
  private static final float[] SRGB = tabulate(step -> Srgb.decode(step / (float) STEPS));

  private final float[] reds;
  private final float[] greens;
  private final float[] blues;

  /** Uses the sRGB curve. */
  public PortableBlockKernels() {
    reds = SRGB;
    greens = SRGB;
    blues = SRGB;
  }

  /** Takes the light of each of the 256 levels of red or grey, green and blue. */
  public PortableBlockKernels(float[][] curves) {
    reds = refine(curves[0]);
    greens = refine(curves[1]);
    blues = refine(curves[2]);
  }

  private static float[] refine(float[] curve) {
    return tabulate(
        step -> {
          float below = curve[step / STEPS];
          return below + (curve[(step + STEPS - 1) / STEPS] - below) * (step % STEPS) / STEPS;
        });
  }

  private static float[] tabulate(IntToDoubleFunction light) {
    float[] table = new float[256 * STEPS];
    for (int step = 0; step <= 255 * STEPS; step++) {
      table[step] = (float) light.applyAsDouble(step);
    }
    return table;
  }

  @Override
  public void weigh(short[] tile, int at, int cells, float[] weights, float[][] sums, int sumsAt) {
    for (int lane = 0; lane < TILE; lane++) {
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      for (int cell = 1; cell < cells; cell++) {
        int value = tile[at + cell * TILE + lane];
        float square = (float) (value * value);
        a = Fma.of(square, weights[cell * SUMS], a);
        b = Fma.of(square, weights[cell * SUMS + 1], b);
        c = Fma.of(square, weights[cell * SUMS + 2], c);
        d = Fma.of(square, weights[cell * SUMS + 3], d);
      }
      sums[0][sumsAt + lane] = a;
      sums[1][sumsAt + lane] = b;
      sums[2][sumsAt + lane] = c;
      sums[3][sumsAt + lane] = d;
    }
  }

  @Override
  public void dequantize(
      short[] tile, int at, int[] moves, float[] scales, int terms, float[] input) {
    for (int term = 0; term < terms; term++) {
      int from = at + moves[2 * term];
      int to = moves[2 * term + 1];
      float scale = scales[term];
      for (int lane = 0; lane < TILE; lane++) {
        input[to + lane] = tile[from + lane] * scale;
      }
    }
  }

  @Override
  public void transform2(float[] in, int columns, float[] out, int outAt) {
    int row = columns * TILE;
    for (int i = 0; i < row; i++) {
      int to = outAt + (i & -TILE) + i;
      out[to] = in[i] + in[i + row];
      out[to + TILE] = in[i] - in[i + row];
    }
  }

  @Override
  public void transform4(float[] in, int columns, float[] out, int outAt, int length) {
    int row = columns * TILE;
    for (int i = 0; i < row; i++) {
      float x1 = in[i + row];
      float x3 = in[i + 3 * row];
      float even0 = in[i] + in[i + 2 * row];
      float even1 = in[i] - in[i + 2 * row];
      float odd0 = x1 + x3;
      float odd1 = x1 * TAN_EIGHTH - x3 * COT_EIGHTH;
      int to = outAt + (length - 1) * (i & -TILE) + i;
      out[to] = even0 + odd0;
      out[to + TILE] = even1 + odd1;
      out[to + 2 * TILE] = even1 - odd1;
      out[to + 3 * TILE] = even0 - odd0;
    }
  }

  @Override
  public void addOddTerms(float[] in, int columns, float[] out, int outAt) {
    int row = columns * TILE;
    for (int i = 0; i < row; i++) {
      float sum53 = in[i + 6 * row] + in[i + 5 * row];
      float gap53 = in[i + 6 * row] - in[i + 5 * row];
      float sum17 = in[i + 4 * row] + in[i + 7 * row];
      float gap17 = in[i + 4 * row] - in[i + 7 * row];
      float turned = (gap53 + gap17) * TWO_COS_EIGHTH;
      float odd0 = sum17 + sum53;
      float odd1 = turned - gap53 * COS_SUM - odd0;
      float odd2 = (sum17 - sum53) * ROOT_2 - odd1;
      float odd3 = turned - gap17 * COS_DIFFERENCE - odd2;
      int to = outAt + 7 * (i & -TILE) + i;
      float even0 = out[to];
      float even1 = out[to + TILE];
      float even2 = out[to + 2 * TILE];
      float even3 = out[to + 3 * TILE];
      out[to] = even0 + odd0;
      out[to + TILE] = even1 + odd1;
      out[to + 2 * TILE] = even2 + odd2;
      out[to + 3 * TILE] = even3 + odd3;
      out[to + 4 * TILE] = even3 - odd3;
      out[to + 5 * TILE] = even2 - odd2;
      out[to + 6 * TILE] = even1 - odd1;
      out[to + 7 * TILE] = even0 - odd0;
    }
  }

  @Override
  public void round(float[] samples, int cells, float[] rounding) {
    for (int i = 0; i < cells * TILE; i++) {
      samples[i] = round(clamp(samples[i]), rounding[i & (TILE - 1)]);
    }
  }

  @Override
  public void interpolate(
      float[] in, int at, int offset, int cells, float[] out, int outAt, int step) {
    for (int cell = 0; cell < cells; cell++) {
      int from = at + cell * TILE;
      for (int lane = 0; lane < TILE; lane++) {
        out[outAt + cell * step + lane] =
            in[from + lane] * 0.75f + in[from + lane + offset] * 0.25f;
      }
    }
  }

  @Override
  public void mixColor(TileSamples samples, float[][] rows, int firstRow, int at) {
    int length = samples.side * TILE;
    for (int y = 0; y < samples.side; y++) {
      float[] row = rows[firstRow + y];
      int chroma = samples.chromaRows[y];
      for (int i = 0; i < length; i++) {
        int lane = i & (TILE - 1);
        float rounding = samples.chromaRounding[lane];
        float luma = samples.luma[y * length + i] + ROUNDER;
        float cb = samples.blue[chroma + i] - 128;
        float cr = samples.red[chroma + i] - 128;
        float green = round(cb * GREEN_BY_CB + cr * GREEN_BY_CR, rounding);
        row[at + i] = luma + round(cr * RED_BY_CR, rounding);
        row[at + length + i] = luma + green;
        row[at + 2 * length + i] = luma + round(cb * BLUE_BY_CB, rounding);
      }
    }
  }

  @Override
  public void mixGray(TileSamples samples, float[][] rows, int firstRow, int at) {
    int length = samples.side * TILE;
    for (int y = 0; y < samples.side; y++) {
      float[] row = rows[firstRow + y];
      for (int i = 0; i < length; i++) {
        float luma = samples.luma[y * length + i] + ROUNDER;
        row[at + i] = luma;
      }
    }
  }

  @Override
  public void light(TileSamples samples, int channels, float[][] rows, int firstRow, int at) {
    int length = samples.side * TILE;
    float[] variances = samples.variance;
    for (int y = 0; y < samples.side; y++) {
      float[] row = rows[firstRow + y];
      for (int channel = 0; channel < channels; channel++) {
        float[] curve = channel == 0 ? reds : channel == 1 ? greens : blues;
        int start = at + channel * length;
        for (int i = 0; i < length; i++) {
          row[start + i] = decode(curve, row[start + i], variances[i & (TILE - 1)]);
        }
      }
    }
  }

  /** Turns pixel {@code x} of a row of stored samples into light, {@code step} floats apart. */
  public void lightStored(byte[] stored, int x, int channels, float[] row, int at, int step) {
    row[at] = reds[(stored[x * channels] & 0xff) * STEPS];
    if (channels > 1) {
      row[at + step] = greens[(stored[x * channels + 1] & 0xff) * STEPS];
      row[at + 2 * step] = blues[(stored[x * channels + 2] & 0xff) * STEPS];
    }
  }

  private static float clamp(float value) {
    return Float.intBitsToFloat(Math.min(BITS_OF_255, Math.max(0, Float.floatToRawIntBits(value))));
  }

  private static float round(float value, float rounding) {
    return value + rounding - rounding;
  }

  private static float decode(float[] curve, float rounded, float variance) {
    int bits = Math.min(WHITE_BITS, Math.max(BLACK_BITS, Float.floatToRawIntBits(rounded)));
    float level = Float.intBitsToFloat(bits) - ROUNDER;
    return Fma.of(Fma.of(level, BEND_BY_LEVEL, BEND), variance, curve[bits & (curve.length - 1)]);
  }
}
