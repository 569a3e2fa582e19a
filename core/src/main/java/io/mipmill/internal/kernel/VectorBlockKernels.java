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
import static io.mipmill.internal.kernel.BlockConstants.TAN_EIGHTH;
import static io.mipmill.internal.kernel.BlockConstants.TWO_COS_EIGHTH;
import static io.mipmill.internal.kernel.BlockConstants.WHITE_BITS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The block kernels on the Vector API, for the sRGB curve. */
final class VectorBlockKernels implements BlockKernels {
  private static final VectorSpecies<Float> FLOATS = VectorKernels.FLOATS;
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final VectorSpecies<Short> SHORTS =
      VectorShape.forBitSize(FLOATS.vectorBitSize() / 2).withLanes(short.class);
  private static final int LANES = FLOATS.length();

  /** Takes two vectors at a time, since four sums alone would wait for each other. */
  @Override
  public void weigh(short[] tile, int at, int cells, float[] weights, float[][] sums, int sumsAt) {
    for (int lane = 0; lane < TILE; lane += 2 * LANES) {
      FloatVector a0 = all(0);
      FloatVector a1 = all(0);
      FloatVector b0 = all(0);
      FloatVector b1 = all(0);
      FloatVector c0 = all(0);
      FloatVector c1 = all(0);
      FloatVector d0 = all(0);
      FloatVector d1 = all(0);
      for (int cell = 1; cell < cells; cell++) {
        FloatVector left = widen(tile, at + cell * TILE + lane);
        FloatVector right = widen(tile, at + cell * TILE + lane + LANES);
        left = left.mul(left);
        right = right.mul(right);
        FloatVector wa = all(weights[cell * SUMS]);
        FloatVector wb = all(weights[cell * SUMS + 1]);
        FloatVector wc = all(weights[cell * SUMS + 2]);
        FloatVector wd = all(weights[cell * SUMS + 3]);
        a0 = left.fma(wa, a0);
        a1 = right.fma(wa, a1);
        b0 = left.fma(wb, b0);
        b1 = right.fma(wb, b1);
        c0 = left.fma(wc, c0);
        c1 = right.fma(wc, c1);
        d0 = left.fma(wd, d0);
        d1 = right.fma(wd, d1);
      }
      int to = sumsAt + lane;
      a0.intoArray(sums[0], to);
      a1.intoArray(sums[0], to + LANES);
      b0.intoArray(sums[1], to);
      b1.intoArray(sums[1], to + LANES);
      c0.intoArray(sums[2], to);
      c1.intoArray(sums[2], to + LANES);
      d0.intoArray(sums[3], to);
      d1.intoArray(sums[3], to + LANES);
    }
  }

  @Override
  public void dequantize(
      short[] tile, int at, int[] moves, float[] scales, int terms, float[] input) {
    for (int lane = 0; lane < TILE; lane += 2 * LANES) {
      for (int term = 0; term < terms; term++) {
        int from = at + lane + moves[2 * term];
        int to = lane + moves[2 * term + 1];
        FloatVector scale = all(scales[term]);
        widen(tile, from).mul(scale).intoArray(input, to);
        widen(tile, from + LANES).mul(scale).intoArray(input, to + LANES);
      }
    }
  }

  @Override
  public void transform2(float[] in, int columns, float[] out, int outAt) {
    int row = columns * TILE;
    for (int i = 0; i < row; i += LANES) {
      FloatVector x0 = load(in, i);
      FloatVector x1 = load(in, i + row);
      int to = outAt + (i & -TILE) + i;
      x0.add(x1).intoArray(out, to);
      x0.sub(x1).intoArray(out, to + TILE);
    }
  }

  @Override
  public void transform4(float[] in, int columns, float[] out, int outAt, int length) {
    int row = columns * TILE;
    for (int i = 0; i < row; i += LANES) {
      FloatVector x0 = load(in, i);
      FloatVector x1 = load(in, i + row);
      FloatVector x2 = load(in, i + 2 * row);
      FloatVector x3 = load(in, i + 3 * row);
      FloatVector even0 = x0.add(x2);
      FloatVector even1 = x0.sub(x2);
      FloatVector odd0 = x1.add(x3);
      FloatVector odd1 = x1.mul(all(TAN_EIGHTH)).sub(x3.mul(all(COT_EIGHTH)));
      int to = outAt + (length - 1) * (i & -TILE) + i;
      even0.add(odd0).intoArray(out, to);
      even1.add(odd1).intoArray(out, to + TILE);
      even1.sub(odd1).intoArray(out, to + 2 * TILE);
      even0.sub(odd0).intoArray(out, to + 3 * TILE);
    }
  }

  @Override
  public void addOddTerms(float[] in, int columns, float[] out, int outAt) {
    int row = columns * TILE;
    for (int i = 0; i < row; i += LANES) {
      FloatVector x1 = load(in, i + 4 * row);
      FloatVector x3 = load(in, i + 5 * row);
      FloatVector x5 = load(in, i + 6 * row);
      FloatVector x7 = load(in, i + 7 * row);
      FloatVector sum53 = x5.add(x3);
      FloatVector gap53 = x5.sub(x3);
      FloatVector sum17 = x1.add(x7);
      FloatVector gap17 = x1.sub(x7);
      FloatVector turned = gap53.add(gap17).mul(all(TWO_COS_EIGHTH));
      FloatVector odd0 = sum17.add(sum53);
      FloatVector odd1 = turned.sub(gap53.mul(all(COS_SUM))).sub(odd0);
      FloatVector odd2 = sum17.sub(sum53).mul(all(ROOT_2)).sub(odd1);
      FloatVector odd3 = turned.sub(gap17.mul(all(COS_DIFFERENCE))).sub(odd2);
      int to = outAt + 7 * (i & -TILE) + i;
      FloatVector even0 = load(out, to);
      FloatVector even1 = load(out, to + TILE);
      FloatVector even2 = load(out, to + 2 * TILE);
      FloatVector even3 = load(out, to + 3 * TILE);
      even0.add(odd0).intoArray(out, to);
      even0.sub(odd0).intoArray(out, to + 7 * TILE);
      even1.add(odd1).intoArray(out, to + TILE);
      even1.sub(odd1).intoArray(out, to + 6 * TILE);
      even2.add(odd2).intoArray(out, to + 2 * TILE);
      even2.sub(odd2).intoArray(out, to + 5 * TILE);
      even3.add(odd3).intoArray(out, to + 3 * TILE);
      even3.sub(odd3).intoArray(out, to + 4 * TILE);
    }
  }

  @Override
  public void round(float[] samples, int cells, float[] rounding) {
    for (int lane = 0; lane < TILE; lane += LANES) {
      FloatVector rounder = load(rounding, lane);
      for (int i = lane; i < cells * TILE; i += TILE) {
        round(clamp(load(samples, i), 0, BITS_OF_255), rounder).intoArray(samples, i);
      }
    }
  }

  @Override
  public void interpolate(
      float[] in, int at, int offset, int cells, float[] out, int outAt, int step) {
    for (int lane = 0; lane < TILE; lane += LANES) {
      for (int cell = 0; cell < cells; cell++) {
        int from = at + cell * TILE + lane;
        FloatVector near = load(in, from);
        FloatVector far = load(in, from + offset);
        near.mul(all(0.75f)).add(far.mul(all(0.25f))).intoArray(out, outAt + cell * step + lane);
      }
    }
  }

  @Override
  public void mixColor(TileSamples samples, float[][] rows, int firstRow, int at) {
    int length = samples.side * TILE;
    float[] lumas = samples.luma;
    float[] blues = samples.blue;
    float[] reds = samples.red;
    float[] chromaRoundings = samples.chromaRounding;
    for (int y = 0; y < samples.side; y++) {
      float[] row = rows[firstRow + y];
      int chroma = samples.chromaRows[y];
      for (int i = 0; i < length; i += LANES) {
        int lane = i & (TILE - 1);
        FloatVector rounding = load(chromaRoundings, lane);
        FloatVector luma = load(lumas, y * length + i).add(all(ROUNDER));
        FloatVector cb = load(blues, chroma + i).sub(all(128));
        FloatVector cr = load(reds, chroma + i).sub(all(128));
        FloatVector green = cb.mul(all(GREEN_BY_CB)).add(cr.mul(all(GREEN_BY_CR)));
        luma.add(round(cr.mul(all(RED_BY_CR)), rounding)).intoArray(row, at + i);
        luma.add(round(green, rounding)).intoArray(row, at + length + i);
        luma.add(round(cb.mul(all(BLUE_BY_CB)), rounding)).intoArray(row, at + 2 * length + i);
      }
    }
  }

  @Override
  public void mixGray(TileSamples samples, float[][] rows, int firstRow, int at) {
    int length = samples.side * TILE;
    for (int y = 0; y < samples.side; y++) {
      float[] row = rows[firstRow + y];
      for (int i = 0; i < length; i += LANES) {
        FloatVector luma = load(samples.luma, y * length + i).add(all(ROUNDER));
        luma.intoArray(row, at + i);
      }
    }
  }

  @Override
  public void light(TileSamples samples, int channels, float[][] rows, int firstRow, int at) {
    int length = channels * samples.side * TILE;
    float[] variances = samples.variance;
    for (int y = 0; y < samples.side; y++) {
      float[] row = rows[firstRow + y];
      for (int i = 0; i < length; i += LANES) {
        decode(load(row, at + i), load(variances, i & (TILE - 1))).intoArray(row, at + i);
      }
    }
  }

  private static FloatVector decode(FloatVector rounded, FloatVector variance) {
    FloatVector level = clamp(rounded, BLACK_BITS, WHITE_BITS).sub(all(ROUNDER));
    FloatVector past =
        level.sub(all(Srgb.TOE_LEVEL)).reinterpretAsInts().max(0).reinterpretAsFloats();
    FloatVector curve = all(Srgb.D5).fma(past, all(Srgb.D4)).fma(past, all(Srgb.D3));
    curve = curve.fma(past, all(Srgb.D2)).fma(past, all(Srgb.D1));
    curve = curve.fma(past, level.mul(all(Srgb.TOE_SLOPE)));
    return level.fma(all(BEND_BY_LEVEL), all(BEND)).fma(variance, curve);
  }

  private static FloatVector round(FloatVector value, FloatVector rounding) {
    return value.add(rounding).sub(rounding);
  }

  /** Compares bits, since Java's minimum of floats takes five instructions for the sake of NaN. */
  private static FloatVector clamp(FloatVector value, int lowBits, int highBits) {
    return value.reinterpretAsInts().max(lowBits).min(highBits).reinterpretAsFloats();
  }

  private static FloatVector widen(short[] array, int index) {
    IntVector wide =
        (IntVector)
            ShortVector.fromArray(SHORTS, array, index).convertShape(VectorOperators.S2I, INTS, 0);
    return (FloatVector)
        FLOATS.vectorType().cast(wide.convertShape(VectorOperators.I2F, FLOATS, 0));
  }

  private static FloatVector load(float[] array, int index) {
    return VectorKernels.load(array, index);
  }

  private static FloatVector all(float value) {
    return VectorKernels.all(value);
  }
}
