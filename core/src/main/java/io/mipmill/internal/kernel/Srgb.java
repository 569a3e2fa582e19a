package io.mipmill.internal.kernel;

/**
 * The sRGB curve as polynomials, because vectors cannot look up quickly, and as tables of the same
 * polynomials for the portable kernels. Both are minimax fits, within a fiftieth of a level.
 */
final class Srgb {
  /** The last level on the curve's straight toe. */
  static final int TOE_LEVEL = 10;

  static final float TOE_SLOPE = (float) (1 / (255 * 12.92));

  // What the curve adds to its toe, in the levels past it.
  static final float D1 = -2.9782534e-6f;
  static final float D2 = 9.135367e-6f;
  static final float D3 = 3.7528174e-8f;
  static final float D4 = -6.876132e-11f;
  static final float D5 = 8.0242616e-14f;

  /** Light is rounded to so many steps before it is encoded: five to the darkest level. */
  static final int STEPS = 1 << 14;

  /** The last step on the toe. */
  static final int TOE_STEP = 51;

  static final float TOE_RISE = (float) (255 * 12.92 / STEPS);

  // The level of a later step, in its square root.
  static final float E0 = -11.15679f;
  static final float E1 = 3.233641f;
  static final float E2 = -0.0376487f;
  static final float E3 = 7.902294e-4f;
  static final float E4 = -1.11571735e-5f;
  static final float E5 = 9.468582e-8f;
  static final float E6 = -4.3497086e-10f;
  static final float E7 = 8.2866526e-13f;

  /** Adding this leaves the nearest integer in a float's low bits. */
  static final float ROUNDER = 1 << 23;

  static final float[] LINEAR = new float[256];

  /** Twice as long as is used, so that a mask and not a bounds check guards the index. */
  private static final byte[] ENCODED = new byte[2 * STEPS];

  static {
    for (int level = 0; level < LINEAR.length; level++) {
      LINEAR[level] = decode(level);
    }
    for (int step = 0; step <= STEPS; step++) {
      float level =
          step <= TOE_STEP
              ? step * TOE_RISE
              : polynomial((float) Math.sqrt(step), E7, E6, E5, E4, E3, E2, E1, E0);
      ENCODED[step] = (byte) Float.floatToRawIntBits(level + ROUNDER);
    }
  }

  private Srgb() {}

  static float decode(float level) {
    return polynomial(Math.max(0, level - TOE_LEVEL), D5, D4, D3, D2, D1, level * TOE_SLOPE);
  }

  static byte encode(float light) {
    int black = Float.floatToRawIntBits(ROUNDER);
    int rounded = Float.floatToRawIntBits(light * STEPS + ROUNDER);
    return ENCODED[Math.min(black + STEPS, Math.max(black, rounded)) & (ENCODED.length - 1)];
  }

  private static float polynomial(float x, float... highestFirst) {
    float sum = 0;
    for (float coefficient : highestFirst) {
      sum = Fma.of(sum, x, coefficient);
    }
    return sum;
  }
}
