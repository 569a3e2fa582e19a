package io.mipmill.internal.codec.jpeg;

import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE;
import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE_LENGTH;

import io.mipmill.internal.kernel.BlockKernels;
import java.util.Arrays;

/**
 * Works out, from the coefficients of a band, the squared error in levels that one reduced scale
 * would cause in the output. It has three sources:
 *
 * <ul>
 *   <li>Dropped detail that the filter would have let through.
 *   <li>The light of dropped detail, since the curve bends: a variance v at level m is worth about
 *       0.6 v / (m + 16) levels. Most of luma's is added back. Detail just below the cut has such
 *       light too, and the reduced grid puts it in the wrong places.
 *   <li>Dropped detail that would have been clipped at black or white, and so raised or lowered the
 *       mean.
 * </ul>
 *
 * <p>Its loops are short and use one index, so that the compiler vectorises them.
 */
final class ReductionLoss {
  /** What Lanczos3 passes, in cycles for each output pixel, with half of its slope. */
  private static final double CUTOFF = 0.56;

  /** A pattern that repeats from block to block adds up to more than its blocks do apart. */
  private static final double COHERENCE = 1.5;

  /** The same for chroma's detail, which mostly goes together with luma's. */
  private static final float CHROMA_WITH_LUMA = 1.5f;

  /** How many times as much a squared error is worth where a block runs from light to black. */
  private static final float IN_SHADOW = 10;

  /**
   * The variance that doubling takes from a block, for each squared level of a step at its edge.
   */
  private static final float EDGE_VARIANCE = 0.02f;

  /** The mean of what is clipped from noise at a limit, in standard deviations. */
  private static final float CLIPPED = 0.4f;

  /** The units over which a local loss is averaged. */
  private static final int STRETCH = 16;

  // The sums of each block.
  private static final int DROPPED = 0;
  private static final int MISPLACED = 1;
  private static final int PASSED = 2;
  private static final int TOTAL = 3;

  /** What a level of Cb and of Cr does to red, green and blue. */
  private static final float[][] CHANNELS = {{0, 1.402f}, {-0.344f, -0.714f}, {1.772f, 0}};

  private final BlockKernels kernels;
  private final BlockGrid grid;
  private final int length;
  private final float[] dcSteps;
  private final float[][] weights;
  private final float unrestored;
  private final float edgePassed;

  /** By block of the unit, kind of sum, and unit. */
  private final float[][][] sums;

  private final float[][] means;
  private final float[] offset;
  private final float[] chromaVariance;
  private final float[] level;
  private final float[] variance;
  private final float[] error;
  private final float[] losses;
  private float mean;
  private float worst;

  /**
   * @param ratio the least that any output reduces the source
   */
  ReductionLoss(
      BlockKernels kernels, BlockGrid grid, Coefficients source, int eighths, double ratio) {
    this.kernels = kernels;
    this.grid = grid;
    length = grid.tiles() * TILE;
    dcSteps = new float[grid.blocks()];
    weights = new float[grid.blocks()][];
    for (int block = 0; block < grid.blocks(); block++) {
      int component = grid.components().get(block);
      int[] steps = source.steps(component);
      dcSteps[block] = steps[0] / 8f;
      if (component > 0) {
        weights[block] = weights(steps, eighths, ratio, grid.across(), grid.down());
      } else {
        weights[block] = block == 0 ? weights(steps, eighths, ratio, 1, 1) : weights[0];
      }
    }
    // The light is added back evenly over a block, which shows the more, the finer the output.
    unrestored = (float) (0.2 + 0.8 / ratio);
    edgePassed = (float) (0.005 / (ratio * ratio * ratio));
    sums = new float[grid.blocks()][BlockKernels.SUMS][length];
    means = new float[grid.blocks()][length];
    offset = new float[length];
    chromaVariance = new float[length];
    level = new float[length];
    variance = new float[length];
    error = new float[length];
    losses = new float[length];
  }

  /** Returns the weights of a component whose samples each cover so many pixels. */
  private static float[] weights(int[] steps, int eighths, double ratio, int across, int down) {
    double[] passedAcross = passedShares(ratio / across);
    double[] passedDown = passedShares(ratio / down);
    double[] gains = new double[8];
    Arrays.setAll(gains, ReductionLoss::doublingGain);
    double aliasing = Math.min(1, 16 / (ratio * eighths));
    float[] weights = new float[64 * BlockKernels.SUMS];
    for (int place = 1; place < 64; place++) {
      int u = BlockGrid.natural(place) % 8;
      int v = BlockGrid.natural(place) / 8;
      double variance = steps[place] * (double) steps[place] / 64;
      double passed = variance * COHERENCE * passedAcross[u] * passedDown[v];
      double nearness = Math.max(u / (double) across, v / (double) down) / eighths;
      int at = place * BlockKernels.SUMS;
      weights[at + TOTAL] = (float) variance;
      if (nearness >= 1) {
        weights[at + DROPPED] = (float) variance;
        weights[at + PASSED] = (float) passed;
      } else {
        // Doubling dulls a coefficient, which a reduced scale does not.
        double left = (across == 2 ? gains[u] : 1) * (down == 2 ? gains[v] : 1);
        weights[at + DROPPED] = (float) (variance * (1 - square(left)));
        weights[at + MISPLACED] = (float) (variance * aliasing * square(square(nearness)));
        weights[at + PASSED] = (float) (passed * square(1 - left));
      }
    }
    return weights;
  }

  /** Returns the share of each coefficient's variance that lies below the output's limit. */
  private static double[] passedShares(double ratio) {
    double band = Math.min(1, 2 * CUTOFF / ratio);
    double[] filter = new double[8];
    Arrays.setAll(filter, d -> d == 0 ? band : StrictMath.sin(Math.PI * band * d) / (Math.PI * d));
    double[] shares = new double[8];
    // Blocks that agree add up, so the mean is taken to pass whole.
    shares[0] = 1;
    double[] basis = new double[8];
    for (int u = 1; u < 8; u++) {
      for (int x = 0; x < 8; x++) {
        basis[x] = StrictMath.cos((2 * x + 1) * u * Math.PI / 16);
      }
      for (int i = 0; i < 64; i++) {
        shares[u] += basis[i % 8] * basis[i / 8] * filter[Math.abs(i % 8 - i / 8)] / 4;
      }
    }
    return shares;
  }

  /** Returns what libjpeg's doubling leaves of a coefficient. */
  private static double doublingGain(int u) {
    double angle = u * Math.PI / 32;
    return 0.75 * StrictMath.cos(angle) + 0.25 * StrictMath.cos(3 * angle);
  }

  private static double square(double value) {
    return value * value;
  }

  /** Returns the mean over the band last measured. */
  float mean() {
    return mean;
  }

  /** Returns the mean over its worst stretch. */
  float worst() {
    return worst;
  }

  /** Returns, for each unit of that band, the variance that is dropped from this block. */
  float[] dropped(int block) {
    return sums[block][DROPPED];
  }

  /** Returns the same for all the variance of the block. */
  float[] total(int block) {
    return sums[block][TOTAL];
  }

  void measure(CoefficientBand above, CoefficientBand band, CoefficientBand below) {
    for (int block = 0; block < grid.blocks(); block++) {
      for (int tile = 0; tile < grid.tiles(); tile++) {
        int index = band.index(tile, block);
        kernels.weigh(
            band.values,
            index * TILE_LENGTH,
            band.extents[index],
            weights[block],
            sums[block],
            tile * TILE);
      }
      readMeans(band, block, means[block]);
    }
    Arrays.fill(losses, 0);
    int luma = grid.lumaBlocks();
    for (int block = luma; block < grid.blocks(); block++) {
      if (grid.across() == 2) {
        System.arraycopy(means[block], 0, level, 1, length - 1);
        level[0] = level[1];
        addEdges(block, level, 2);
      }
      if (grid.down() == 2) {
        addEdges(block, readMeans(above, block, level), 1);
        addEdges(block, readMeans(below, block, level), 1);
      }
      add(losses, sums[block][PASSED], 1);
      add(sums[block][DROPPED], sums[block][MISPLACED], 1);
    }
    for (int block = 0; block < luma; block++) {
      addPassed(block, 1f / luma);
    }
    int channels = grid.hasColor() ? 3 : 1;
    for (int channel = 0; channel < channels; channel++) {
      if (grid.hasColor()) {
        mixChroma(CHANNELS[channel][0], CHANNELS[channel][1]);
      }
      for (int block = 0; block < luma; block++) {
        addLight(block, 1f / (luma * channels));
      }
    }
    summarize();
  }

  private float[] readMeans(CoefficientBand band, int block, float[] into) {
    short[] values = band.values;
    float step = dcSteps[block];
    for (int tile = 0; tile < grid.tiles(); tile++) {
      int from = band.index(tile, block) * TILE_LENGTH;
      for (int lane = 0; lane < TILE; lane++) {
        into[tile * TILE + lane] = values[from + lane] * step;
      }
    }
    return into;
  }

  /** Doubling softens a step of chroma between two blocks, which no coefficient of either shows. */
  private void addEdges(int block, float[] neighbours, int sides) {
    float[] own = means[block];
    float[] error = this.error;
    for (int i = 0; i < length; i++) {
      float step = own[i] - neighbours[i];
      error[i] = step * step;
    }
    add(sums[block][DROPPED], error, sides * EDGE_VARIANCE);
    add(sums[block][PASSED], error, sides * edgePassed);
  }

  /** An error in the bright part of a block is worth many levels in a dark part beside it. */
  private void addPassed(int block, float share) {
    float[] total = sums[block][TOTAL];
    float[] passed = sums[block][PASSED];
    float[] mean = means[block];
    float[] error = this.error;
    float[] losses = this.losses;
    for (int i = 0; i < length; i++) {
      float level = mean[i] + (128 + 16);
      error[i] = total[i] / (total[i] + level * level + 1);
    }
    for (int i = 0; i < length; i++) {
      losses[i] += share * passed[i] * (1 + IN_SHADOW * error[i]);
    }
  }

  private void mixChroma(float byBlue, float byRed) {
    int blue = grid.lumaBlocks();
    mix(offset, means[blue], byBlue, means[blue + 1], byRed);
    mix(
        chromaVariance,
        dropped(blue),
        CHROMA_WITH_LUMA * byBlue * byBlue,
        dropped(blue + 1),
        CHROMA_WITH_LUMA * byRed * byRed);
  }

  private void addLight(int block, float share) {
    float[] level = this.level;
    float[] variance = this.variance;
    float[] error = this.error;
    float[] dropped = dropped(block);
    float[] losses = this.losses;
    float unrestored = this.unrestored;
    // Levels are counted from the middle, where the transform has its zero.
    mix(level, means[block], 1, offset, 1);
    mix(variance, sums[block][MISPLACED], 1, chromaVariance, 1);
    for (int i = 0; i < length; i++) {
      error[i] = 0.6f * (variance[i] + unrestored * dropped[i]) / (Math.abs(level[i] + 128) + 16);
    }
    add(variance, dropped, 1);
    for (int i = 0; i < length; i++) {
      float room = Math.abs(level[i] + 0.5f) - 127.5f;
      level[i] = variance[i] / (variance[i] + 4 * room * room + 0.25f);
    }
    for (int i = 0; i < length; i++) {
      error[i] += CLIPPED * (float) Math.sqrt(variance[i]) * level[i];
    }
    for (int i = 0; i < length; i++) {
      losses[i] += share * error[i] * error[i];
    }
  }

  private void summarize() {
    mean = 0;
    worst = 0;
    for (int first = 0; first < grid.units(); first += STRETCH) {
      float sum = 0;
      for (int unit = first; unit < Math.min(grid.units(), first + STRETCH); unit++) {
        sum += losses[unit];
      }
      mean += sum / grid.units();
      worst = Math.max(worst, sum / STRETCH);
    }
  }

  private void add(float[] sum, float[] term, float weight) {
    mix(sum, sum, 1, term, weight);
  }

  private void mix(float[] into, float[] a, float byA, float[] b, float byB) {
    for (int i = 0; i < length; i++) {
      into[i] = a[i] * byA + b[i] * byB;
    }
  }
}
