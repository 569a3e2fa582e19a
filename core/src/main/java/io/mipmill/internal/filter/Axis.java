package io.mipmill.internal.filter;

import java.io.Serializable;

/**
 * The resampling of one axis: all that a weight table depends on, and so its key.
 *
 * @param sourceExtent the picture's length in source samples; fractional after a reduced decode,
 *     whose last sample then lies partly outside
 * @param targetExtent the picture's length in output samples
 * @param offset where the first output sample starts within that length
 * @param count the number of output samples
 * @param mirrored whether both sides are stored against the direction that the other fields mean
 */
public record Axis(
    double sourceExtent,
    double targetExtent,
    double offset,
    int count,
    Sampler sampler,
    Edge edge,
    boolean mirrored)
    implements Serializable {

  public int sourceCount() {
    return (int) Math.ceil(sourceExtent);
  }

  public double ratio() {
    return sourceExtent / targetExtent;
  }

  /** Returns an upper estimate of the source samples that so many outputs in a row use. */
  public double span(int outputs) {
    return Math.min(sourceCount(), 2 * sampler.reach(ratio()) + 2 + (outputs - 1) * ratio());
  }

  /** Returns an upper estimate of the weights in the table, without building it. */
  public double taps() {
    double outputs = Math.ceil(count / (double) WeightTable.GROUP) * WeightTable.GROUP;
    double atEdges = Math.min(outputs, span(1) / ratio() + 4 * WeightTable.GROUP);
    return span(WeightTable.GROUP) * outputs + (edge == Edge.WRAP ? atEdges * sourceCount() : 0);
  }
}
