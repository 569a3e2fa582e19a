package io.mipmill.internal.kernel;

import io.mipmill.internal.filter.WeightTable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/**
 * Calls kernels through handles that the compiler cannot see through. Inlined deep into a caller, a
 * vector kernel passes the compiler's limits, its vectors land on the heap, and it runs ten times
 * slower; whether that happens would differ from run to run.
 */
final class IsolatedKernels implements Kernels {
  private final Kernels kernels;
  private final MethodHandle decodeSrgb;
  private final MethodHandle encodeSrgb;
  private final MethodHandle blend;
  private final MethodHandle interleave;
  private final MethodHandle convolve;
  private final MethodHandle separate;

  IsolatedKernels(Kernels kernels) throws ReflectiveOperationException {
    this.kernels = kernels;
    this.decodeSrgb = handle(kernels, "decodeSrgb");
    this.encodeSrgb = handle(kernels, "encodeSrgb");
    this.blend = handle(kernels, "blend");
    this.interleave = handle(kernels, "interleave");
    this.convolve = handle(kernels, "convolve");
    this.separate = handle(kernels, "separate");
  }

  static MethodHandle handle(Object kernels, String name) throws ReflectiveOperationException {
    for (Method method : kernels.getClass().getMethods()) {
      if (method.getName().equals(name)) {
        return MethodHandles.lookup().unreflect(method).bindTo(kernels);
      }
    }
    throw new NoSuchMethodException(name);
  }

  @Override
  public String name() {
    return kernels.name();
  }

  @Override
  public void decodeSrgb(byte[] samples, float[] linear, int count) {
    try {
      decodeSrgb.invokeExact(samples, linear, count);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void encodeSrgb(float[] linear, int count, byte[] samples, int offset) {
    try {
      encodeSrgb.invokeExact(linear, count, samples, offset);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void blend(float[][] rows, float[] weights, float[][] sums, int count, int from, int to) {
    try {
      blend.invokeExact(rows, weights, sums, count, from, to);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void interleave(float[][] rows, int channels, int from, int to, float[] strip) {
    try {
      interleave.invokeExact(rows, channels, from, to, strip);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void convolve(
      float[] strip, int origin, WeightTable table, int from, int to, float[] filtered) {
    try {
      convolve.invokeExact(strip, origin, table, from, to, filtered);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  @Override
  public void separate(float[] strip, int channels, int from, int to, float[][] rows) {
    try {
      separate.invokeExact(strip, channels, from, to, rows);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Kernels declare no checked exception. */
  static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return (RuntimeException) thrown;
  }
}
