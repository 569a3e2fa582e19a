package io.mipmill.internal.kernel;

import io.mipmill.internal.filter.WeightTable;

/**
 * Asks for the quickest kernels at every call. The vector ones become ready long before a huge
 * picture is done, and both sets give the same results.
 */
public final class LatestKernels implements Kernels {
  /** A smaller picture is about done by the time that they are compiled. */
  private static final long HUGE_PIXELS = 30_000_000;

  private LatestKernels() {}

  /** Notes that a picture of so many pixels is coming, and returns the kernels for it. */
  public static Kernels expect(long pixels) {
    Kernels ready = KernelChoice.LOADED.expect(pixels);
    return pixels < HUGE_PIXELS || ready == KernelChoice.LOADED.kernels()
        ? ready
        : new LatestKernels();
  }

  private static Kernels latest() {
    return KernelChoice.LOADED.expect(0);
  }

  @Override
  public String name() {
    return latest().name();
  }

  @Override
  public void decodeSrgb(byte[] samples, float[] linear, int count) {
    latest().decodeSrgb(samples, linear, count);
  }

  @Override
  public void encodeSrgb(float[] linear, int count, byte[] samples, int offset) {
    latest().encodeSrgb(linear, count, samples, offset);
  }

  @Override
  public void blend(float[][] rows, float[] weights, float[][] sums, int count, int from, int to) {
    latest().blend(rows, weights, sums, count, from, to);
  }

  @Override
  public void interleave(float[][] rows, int channels, int from, int to, float[] strip) {
    latest().interleave(rows, channels, from, to, strip);
  }

  @Override
  public void convolve(
      float[] strip, int origin, WeightTable table, int from, int to, float[] filtered) {
    latest().convolve(strip, origin, table, from, to, filtered);
  }

  @Override
  public void separate(float[] strip, int channels, int from, int to, float[][] rows) {
    latest().separate(strip, channels, from, to, rows);
  }
}
