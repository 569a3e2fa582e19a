package io.mipmill.internal.kernel;

import io.mipmill.internal.filter.WeightTable;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API, using only what Java 17 to 25 have in common. */
final class VectorKernels implements Kernels {
  private static final int BITS = Math.min(512, FloatVector.SPECIES_PREFERRED.vectorBitSize());
  static final VectorSpecies<Float> FLOATS = VectorShape.forBitSize(BITS).withLanes(float.class);
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final VectorSpecies<Byte> BYTES =
      BITS == 512 ? ByteVector.SPECIES_128 : ByteVector.SPECIES_64;
  private static final VectorSpecies<Float> PIXEL = FloatVector.SPECIES_128;
  private static final int LANES = FLOATS.length();

  private final Kernels portable = new PortableKernels();

  VectorKernels() {
    if (BITS < 128 || !Fma.IN_HARDWARE) {
      throw new UnsupportedOperationException("this processor lacks vectors or fused multiply-add");
    }
  }

  @Override
  public String name() {
    return "vector";
  }

  @Override
  public void decodeSrgb(byte[] samples, float[] linear, int count) {
    if (LANES < BYTES.length()) {
      // At four lanes the polynomial is no faster than a table.
      portable.decodeSrgb(samples, linear, count);
      return;
    }
    for (int i = 0; i < count; i += LANES) {
      IntVector wide =
          (IntVector)
              ByteVector.fromArray(BYTES, samples, i).convertShape(VectorOperators.B2I, INTS, 0);
      FloatVector level = (FloatVector) wide.and(0xff).convertShape(VectorOperators.I2F, FLOATS, 0);
      FloatVector past = level.sub(Srgb.TOE_LEVEL).reinterpretAsInts().max(0).reinterpretAsFloats();
      FloatVector curve = all(Srgb.D5).fma(past, all(Srgb.D4)).fma(past, all(Srgb.D3));
      curve = curve.fma(past, all(Srgb.D2)).fma(past, all(Srgb.D1));
      curve.fma(past, level.mul(Srgb.TOE_SLOPE)).intoArray(linear, i);
    }
  }

  @Override
  public void encodeSrgb(float[] linear, int count, byte[] samples, int offset) {
    int black = Float.floatToRawIntBits(Srgb.ROUNDER);
    int whole = LANES < BYTES.length() ? 0 : count & -LANES;
    for (int i = 0; i < whole; i += LANES) {
      IntVector rounded = load(linear, i).mul(Srgb.STEPS).add(Srgb.ROUNDER).reinterpretAsInts();
      FloatVector step =
          rounded.max(black).min(black + Srgb.STEPS).reinterpretAsFloats().sub(Srgb.ROUNDER);
      FloatVector root = step.sqrt();
      FloatVector level = all(Srgb.E7).fma(root, all(Srgb.E6)).fma(root, all(Srgb.E5));
      level = level.fma(root, all(Srgb.E4)).fma(root, all(Srgb.E3)).fma(root, all(Srgb.E2));
      level = level.fma(root, all(Srgb.E1)).fma(root, all(Srgb.E0));
      level = level.blend(step.mul(Srgb.TOE_RISE), step.compare(VectorOperators.LE, Srgb.TOE_STEP));
      ((ByteVector)
              level
                  .add(Srgb.ROUNDER)
                  .reinterpretAsInts()
                  .convertShape(VectorOperators.I2B, BYTES, 0))
          .intoArray(samples, offset + i);
    }
    for (int i = whole; i < count; i++) {
      samples[offset + i] = Srgb.encode(linear[i]);
    }
  }

  /** Two vectors of each row stay in registers while the sums go by, and share each weight. */
  @Override
  public void blend(float[][] rows, float[] weights, float[][] sums, int count, int from, int to) {
    for (int i = from; i < to; i += 2 * LANES) {
      int j = i + LANES;
      FloatVector a0 = load(rows[0], i);
      FloatVector a1 = load(rows[0], j);
      FloatVector b0 = load(rows[1], i);
      FloatVector b1 = load(rows[1], j);
      FloatVector c0 = load(rows[2], i);
      FloatVector c1 = load(rows[2], j);
      FloatVector d0 = load(rows[3], i);
      FloatVector d1 = load(rows[3], j);
      FloatVector e0 = load(rows[4], i);
      FloatVector e1 = load(rows[4], j);
      FloatVector f0 = load(rows[5], i);
      FloatVector f1 = load(rows[5], j);
      FloatVector g0 = load(rows[6], i);
      FloatVector g1 = load(rows[6], j);
      FloatVector h0 = load(rows[7], i);
      FloatVector h1 = load(rows[7], j);
      for (int s = 0; s < count; s++) {
        float[] sum = sums[s];
        FloatVector wa = all(weights[s * BATCH]);
        FloatVector wb = all(weights[s * BATCH + 1]);
        FloatVector wc = all(weights[s * BATCH + 2]);
        FloatVector wd = all(weights[s * BATCH + 3]);
        FloatVector we = all(weights[s * BATCH + 4]);
        FloatVector wf = all(weights[s * BATCH + 5]);
        FloatVector wg = all(weights[s * BATCH + 6]);
        FloatVector wh = all(weights[s * BATCH + 7]);
        FloatVector left = d0.fma(wd, c0.fma(wc, b0.fma(wb, a0.fma(wa, load(sum, i)))));
        FloatVector right = d1.fma(wd, c1.fma(wc, b1.fma(wb, a1.fma(wa, load(sum, j)))));
        h0.fma(wh, g0.fma(wg, f0.fma(wf, e0.fma(we, left)))).intoArray(sum, i);
        h1.fma(wh, g1.fma(wg, f1.fma(wf, e1.fma(we, right)))).intoArray(sum, j);
      }
    }
  }

  @Override
  public void interleave(float[][] rows, int channels, int from, int to, float[] strip) {
    for (int r = 0; r < BATCH; r += 4) {
      float[] a = rows[r];
      float[] b = rows[r + 1];
      float[] c = rows[r + 2];
      float[] d = rows[r + 3];
      for (int x = from; x < to; x++) {
        int at = (x - from) * COLUMN + 4 * r;
        pixel(a, x * channels).intoArray(strip, at);
        pixel(b, x * channels).intoArray(strip, at + 4);
        pixel(c, x * channels).intoArray(strip, at + 8);
        pixel(d, x * channels).intoArray(strip, at + 12);
      }
    }
  }

  /** The outputs of a group share each load, and two vectors of a column share each weight. */
  @Override
  public void convolve(
      float[] strip, int origin, WeightTable table, int from, int to, float[] filtered) {
    int[] starts = table.groupStarts();
    int[] offsets = table.offsets();
    float[] weights = table.weights();
    for (int x = from; x < to; x += WeightTable.GROUP) {
      int group = x / WeightTable.GROUP;
      for (int lane = 0; lane < COLUMN; lane += 2 * LANES) {
        FloatVector a0 = all(0);
        FloatVector a1 = all(0);
        FloatVector b0 = all(0);
        FloatVector b1 = all(0);
        FloatVector c0 = all(0);
        FloatVector c1 = all(0);
        FloatVector d0 = all(0);
        FloatVector d1 = all(0);
        int at = (starts[group] - origin) * COLUMN + lane;
        int end = offsets[group + 1];
        for (int tap = offsets[group]; tap < end; tap += WeightTable.GROUP, at += COLUMN) {
          FloatVector left = load(strip, at);
          FloatVector right = load(strip, at + LANES);
          FloatVector wa = all(weights[tap]);
          FloatVector wb = all(weights[tap + 1]);
          FloatVector wc = all(weights[tap + 2]);
          FloatVector wd = all(weights[tap + 3]);
          a0 = left.fma(wa, a0);
          a1 = right.fma(wa, a1);
          b0 = left.fma(wb, b0);
          b1 = right.fma(wb, b1);
          c0 = left.fma(wc, c0);
          c1 = right.fma(wc, c1);
          d0 = left.fma(wd, d0);
          d1 = right.fma(wd, d1);
        }
        int out = (x - from) * COLUMN + lane;
        a0.intoArray(filtered, out);
        a1.intoArray(filtered, out + LANES);
        b0.intoArray(filtered, out + COLUMN);
        b1.intoArray(filtered, out + COLUMN + LANES);
        c0.intoArray(filtered, out + 2 * COLUMN);
        c1.intoArray(filtered, out + 2 * COLUMN + LANES);
        d0.intoArray(filtered, out + 3 * COLUMN);
        d1.intoArray(filtered, out + 3 * COLUMN + LANES);
      }
    }
  }

  @Override
  public void separate(float[] strip, int channels, int from, int to, float[][] rows) {
    for (int r = 0; r < BATCH; r += 4) {
      float[] a = rows[r];
      float[] b = rows[r + 1];
      float[] c = rows[r + 2];
      float[] d = rows[r + 3];
      // Each store covers four floats; the next pixel overwrites those that are padding.
      for (int x = from; x < to; x++) {
        int at = (x - from) * COLUMN + 4 * r;
        pixel(strip, at).intoArray(a, x * channels);
        pixel(strip, at + 4).intoArray(b, x * channels);
        pixel(strip, at + 8).intoArray(c, x * channels);
        pixel(strip, at + 12).intoArray(d, x * channels);
      }
    }
  }

  /**
   * The cast tells the compiler the exact class. Without it Java 17 goes by a type profile that the
   * two species share, and puts every vector of the rarer one on the heap.
   */
  static FloatVector load(float[] array, int index) {
    return (FloatVector) FLOATS.vectorType().cast(FloatVector.fromArray(FLOATS, array, index));
  }

  static FloatVector all(float value) {
    return (FloatVector) FLOATS.vectorType().cast(FloatVector.broadcast(FLOATS, value));
  }

  private static FloatVector pixel(float[] array, int index) {
    return (FloatVector) PIXEL.vectorType().cast(FloatVector.fromArray(PIXEL, array, index));
  }
}
