package io.mipmill.internal.kernel;

/**
 * The samples of one tile on their way to linear light, from 0 to 255 but not yet clamped. The
 * decoder fills the one instance anew for each tile.
 */
public final class TileSamples {
  /** Adding and subtracting this rounds to whole levels. */
  public static final float TO_WHOLE_LEVELS = 3 << 22;

  /** The same for the finest step. */
  public static final float TO_STEPS = BlockConstants.ROUNDER;

  /** Holds chroma that is doubled both ways, with a margin. */
  private static final int CHROMA_CELLS = 16 * 20;

  /** Rows of {@link #side} cells. */
  public final float[] luma = new float[64 * BlockKernels.TILE];

  public final float[] blue = new float[CHROMA_CELLS * BlockKernels.TILE];
  public final float[] red = new float[CHROMA_CELLS * BlockKernels.TILE];

  /** Where the chroma of each row of luma starts. */
  public final int[] chromaRows = new int[8];

  /** For each block, the variance of the detail that was dropped, whose light is added back. */
  public final float[] variance = new float[BlockKernels.TILE];

  /**
   * For each block, how its luma is rounded. libjpeg's rounding averages out in detail, where it is
   * best left out; but it shifts a smooth area as a whole, and there it must be followed.
   */
  public final float[] lumaRounding = new float[BlockKernels.TILE];

  /** The same for chroma, and for what chroma adds to each channel. */
  public final float[] chromaRounding = new float[BlockKernels.TILE];

  /** The samples along the side of a block. */
  public int side;
}
