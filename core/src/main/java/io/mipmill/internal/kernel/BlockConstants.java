package io.mipmill.internal.kernel;

/** What the vector and the portable block kernels must agree on. */
final class BlockConstants {
  // The transforms are Arai, Agui and Nakajima's, whose scaling is left to dequantisation.
  static final float ROOT_2 = 1.4142135f;
  static final float TAN_EIGHTH = 0.41421357f;
  static final float COT_EIGHTH = 2.4142137f;
  static final float TWO_COS_EIGHTH = 1.847759f;
  static final float COS_SUM = 2.613126f;
  static final float COS_DIFFERENCE = 1.0823922f;

  // JFIF's colour matrix.
  static final float RED_BY_CR = 1.402f;
  static final float GREEN_BY_CB = -0.344136f;
  static final float GREEN_BY_CR = -0.714136f;
  static final float BLUE_BY_CB = 1.772f;

  /** Light is worked out for levels in so many steps each. */
  static final int STEPS = 8;

  /** Adding this rounds a level of either sign to a step, and leaves that in a float's low bits. */
  static final float ROUNDER = TileSamples.TO_WHOLE_LEVELS / STEPS;

  static final int BLACK_BITS = Float.floatToRawIntBits(ROUNDER);
  static final int WHITE_BITS = BLACK_BITS + 255 * STEPS;
  static final int BITS_OF_255 = Float.floatToRawIntBits(255);

  // Half the second derivative of the sRGB curve, as a line in the level: the light of a variance.
  static final float BEND = 1.0e-5f;
  static final float BEND_BY_LEVEL = 5.6e-8f;

  private BlockConstants() {}
}
