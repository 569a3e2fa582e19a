package io.mipmill.internal.kernel;

import io.mipmill.internal.filter.WeightTable;

/** The kernels as plain loops, for a JVM without the Vector API. */
final class PortableKernels implements Kernels {
  @Override
  public String name() {
    return "portable";
  }

  @Override
  public void decodeSrgb(byte[] samples, float[] linear, int count) {
    for (int i = 0; i < count; i++) {
      linear[i] = Srgb.LINEAR[samples[i] & 0xff];
    }
  }

  @Override
  public void encodeSrgb(float[] linear, int count, byte[] samples, int offset) {
    for (int i = 0; i < count; i++) {
      samples[offset + i] = Srgb.encode(linear[i]);
    }
  }

  @Override
  public void blend(float[][] rows, float[] weights, float[][] sums, int count, int from, int to) {
    for (int s = 0; s < count; s++) {
      // Four rows at a time make a loop that is small enough for the compiler to vectorise.
      for (int r = 0; r < BATCH; r += 4) {
        float[] a = rows[r];
        float[] b = rows[r + 1];
        float[] c = rows[r + 2];
        float[] d = rows[r + 3];
        float wa = weights[BATCH * s + r];
        float wb = weights[BATCH * s + r + 1];
        float wc = weights[BATCH * s + r + 2];
        float wd = weights[BATCH * s + r + 3];
        float[] sum = sums[s];
        for (int i = from; i < to; i++) {
          sum[i] = Fma.of(d[i], wd, Fma.of(c[i], wc, Fma.of(b[i], wb, Fma.of(a[i], wa, sum[i]))));
        }
      }
    }
  }

  @Override
  public void interleave(float[][] rows, int channels, int from, int to, float[] strip) {
    for (int r = 0; r < BATCH; r++) {
      float[] row = rows[r];
      for (int channel = 0; channel < channels; channel++) {
        for (int x = from; x < to; x++) {
          strip[(x - from) * COLUMN + 4 * r + channel] = row[x * channels + channel];
        }
      }
    }
  }

  @Override
  public void convolve(
      float[] strip, int origin, WeightTable table, int from, int to, float[] filtered) {
    for (int x = from; x < to; x++) {
      for (int lane = 0; lane < COLUMN; lane += 4) {
        float a = 0;
        float b = 0;
        float c = 0;
        float d = 0;
        for (int sample = table.start(x); sample < table.end(x); sample++) {
          float weight = table.weight(x, sample);
          int at = (sample - origin) * COLUMN + lane;
          a = Fma.of(strip[at], weight, a);
          b = Fma.of(strip[at + 1], weight, b);
          c = Fma.of(strip[at + 2], weight, c);
          d = Fma.of(strip[at + 3], weight, d);
        }
        int at = (x - from) * COLUMN + lane;
        filtered[at] = a;
        filtered[at + 1] = b;
        filtered[at + 2] = c;
        filtered[at + 3] = d;
      }
    }
  }

  @Override
  public void separate(float[] strip, int channels, int from, int to, float[][] rows) {
    for (int r = 0; r < BATCH; r++) {
      float[] row = rows[r];
      for (int channel = 0; channel < channels; channel++) {
        for (int x = from; x < to; x++) {
          row[x * channels + channel] = strip[(x - from) * COLUMN + 4 * r + channel];
        }
      }
    }
  }
}
