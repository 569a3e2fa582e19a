package io.mipmill.internal.kernel;

import static io.mipmill.internal.kernel.IsolatedKernels.handle;
import static io.mipmill.internal.kernel.IsolatedKernels.unchecked;

import java.lang.invoke.MethodHandle;

/** Does for the block kernels what {@link IsolatedKernels} explains. */
final class IsolatedBlockKernels implements BlockKernels {
  private final MethodHandle weigh;
  private final MethodHandle dequantize;
  private final MethodHandle transform2;
  private final MethodHandle transform4;
  private final MethodHandle addOddTerms;
  private final MethodHandle interpolate;
  private final MethodHandle mixColor;
  private final MethodHandle mixGray;
  private final MethodHandle round;
  private final MethodHandle light;

  IsolatedBlockKernels(BlockKernels kernels) throws ReflectiveOperationException {
    this.weigh = handle(kernels, "weigh");
    this.dequantize = handle(kernels, "dequantize");
    this.transform2 = handle(kernels, "transform2");
    this.transform4 = handle(kernels, "transform4");
    this.addOddTerms = handle(kernels, "addOddTerms");
    this.interpolate = handle(kernels, "interpolate");
    this.mixColor = handle(kernels, "mixColor");
    this.mixGray = handle(kernels, "mixGray");
    this.round = handle(kernels, "round");
    this.light = handle(kernels, "light");
  }

  @Override
  public void weigh(short[] tile, int at, int cells, float[] weights, float[][] sums, int sumsAt) {
    try {
      weigh.invokeExact(tile, at, cells, weights, sums, sumsAt);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void dequantize(
      short[] tile, int at, int[] moves, float[] scales, int terms, float[] input) {
    try {
      dequantize.invokeExact(tile, at, moves, scales, terms, input);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void transform2(float[] in, int columns, float[] out, int outAt) {
    try {
      transform2.invokeExact(in, columns, out, outAt);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void transform4(float[] in, int columns, float[] out, int outAt, int length) {
    try {
      transform4.invokeExact(in, columns, out, outAt, length);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void addOddTerms(float[] in, int columns, float[] out, int outAt) {
    try {
      addOddTerms.invokeExact(in, columns, out, outAt);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void round(float[] samples, int cells, float[] rounding) {
    try {
      round.invokeExact(samples, cells, rounding);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void interpolate(
      float[] in, int at, int offset, int cells, float[] out, int outAt, int step) {
    try {
      interpolate.invokeExact(in, at, offset, cells, out, outAt, step);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void mixColor(TileSamples samples, float[][] rows, int firstRow, int at) {
    try {
      mixColor.invokeExact(samples, rows, firstRow, at);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void light(TileSamples samples, int channels, float[][] rows, int firstRow, int at) {
    try {
      light.invokeExact(samples, channels, rows, firstRow, at);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void mixGray(TileSamples samples, float[][] rows, int firstRow, int at) {
    try {
      mixGray.invokeExact(samples, rows, firstRow, at);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }
}
