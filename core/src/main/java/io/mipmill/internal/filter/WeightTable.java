package io.mipmill.internal.filter;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The normalised weights of one axis, with the edge rule folded in: each output sample is a sum
 * over one run of real source samples. The arrays are shared between threads and never written.
 *
 * <p>Neighbouring outputs use much the same samples, so they are stored in groups: for each sample
 * that any of a group uses, one weight for each of them.
 */
public final class WeightTable implements Serializable {
  /** The outputs in a group; the last group is filled with outputs that have no weight. */
  public static final int GROUP = 4;

  private static final long serialVersionUID = 1L;

  private final int[] starts;
  private final int[] ends;
  private final float[] outside;
  private final int[] earliest;
  private final int[] groupStarts;
  private final int[] offsets;
  private final float[] weights;
  private final int sourceEnd;

  /** The weights of one output, from source sample {@code start} on, and of the edge colour. */
  @SuppressWarnings("ArrayRecordComponent")
  record Run(int start, float[] weights, float outside) {
    int end() {
      return start + weights.length;
    }
  }

  WeightTable(List<Run> runs) {
    int count = runs.size();
    starts = runs.stream().mapToInt(Run::start).toArray();
    ends = runs.stream().mapToInt(Run::end).toArray();
    sourceEnd = runs.stream().mapToInt(Run::end).max().orElseThrow();
    earliest = starts.clone();
    for (int output = count - 2; output >= 0; output--) {
      earliest[output] = Math.min(earliest[output], earliest[output + 1]);
    }
    groupStarts = new int[(count - 1) / GROUP + 1];
    offsets = new int[groupStarts.length + 1];
    for (int group = 0; group < groupStarts.length; group++) {
      int start = Integer.MAX_VALUE;
      int end = 0;
      for (int output = group * GROUP; output < Math.min(count, (group + 1) * GROUP); output++) {
        start = Math.min(start, starts[output]);
        end = Math.max(end, ends[output]);
      }
      groupStarts[group] = start;
      offsets[group + 1] = Math.toIntExact(offsets[group] + (long) GROUP * (end - start));
    }
    weights = new float[offsets[groupStarts.length]];
    outside = new float[count];
    for (int output = 0; output < count; output++) {
      Run run = runs.get(output);
      outside[output] = run.outside();
      for (int tap = 0; tap < run.weights().length; tap++) {
        weights[place(output, run.start() + tap)] = run.weights()[tap];
      }
    }
  }

  public static WeightTable of(Axis axis) {
    return new TableBuilder(axis).build();
  }

  /**
   * Returns the table for a source whose blocks of 8 samples each come as fewer: the cosine series
   * of the block, cut short and sampled evenly. It gives what this table would give of that series.
   */
  public WeightTable forReducedBlocks(int kept) {
    double[][] shares = new double[8][kept];
    for (int i = 0; i < 8 * kept; i++) {
      for (int u = 0; u < kept; u++) {
        double full = StrictMath.cos((2 * (i % 8) + 1) * u * Math.PI / 16);
        double reduced = StrictMath.cos((2 * (i >> 3) + 1) * u * Math.PI / (2 * kept));
        shares[i % 8][i >> 3] += full * reduced * (u == 0 ? 1 : 2) / kept;
      }
    }
    List<Run> runs = new ArrayList<>(count());
    for (int output = 0; output < count(); output++) {
      int firstBlock = starts[output] / 8;
      float[] folded = new float[((ends[output] + 7) / 8 - firstBlock) * kept];
      for (int sample = starts[output]; sample < ends[output]; sample++) {
        float weight = weight(output, sample);
        for (int j = 0; j < kept; j++) {
          folded[(sample / 8 - firstBlock) * kept + j] += (float) (weight * shares[sample % 8][j]);
        }
      }
      runs.add(new Run(firstBlock * kept, folded, outside[output]));
    }
    return new WeightTable(runs);
  }

  /** Returns the number of output samples. */
  public int count() {
    return starts.length;
  }

  /** Returns the first source sample that this output uses. */
  public int start(int output) {
    return starts[output];
  }

  /** Returns the source sample after the last that this output uses. */
  public int end(int output) {
    return ends[output];
  }

  /** Returns the weight of any source sample in this output. */
  public float weight(int output, int sample) {
    return sample >= starts[output] && sample < ends[output] ? weights[place(output, sample)] : 0;
  }

  /** Returns the weight of a constant edge colour in this output. */
  public float outside(int output) {
    return outside[output];
  }

  /** Returns the first source sample that this output or a later one uses. */
  public int earliestFrom(int output) {
    return earliest[output];
  }

  /** Returns the source sample after the last that any output uses. */
  public int sourceEnd() {
    return sourceEnd;
  }

  /** Returns the first source sample of each group. */
  public int[] groupStarts() {
    return groupStarts;
  }

  /** Returns where each group lies in {@link #weights}, and where the last ends. */
  public int[] offsets() {
    return offsets;
  }

  public float[] weights() {
    return weights;
  }

  /** Returns an upper estimate of {@link #bytes} for a table not yet built. */
  public static double mostBytes(Axis axis) {
    return 4 * axis.taps() + 20.0 * axis.count();
  }

  public long bytes() {
    return 4L * weights.length + 20L * count();
  }

  private int place(int output, int sample) {
    int group = output / GROUP;
    return offsets[group] + (sample - groupStarts[group]) * GROUP + output % GROUP;
  }
}
