package io.mipmill.job.duplicates;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Connects the near hashes of one bucket in memory, without listing every near pair. */
final class NeighbourSearch {
  /** The comparisons that take as long as it does to put one hash into a band's bucket. */
  private static final int BANDING_COST = 100;

  private final int bits;
  private final DisjointSets groups;

  NeighbourSearch(int bits, DisjointSets groups) {
    this.bits = bits;
    this.groups = groups;
  }

  /** Joins the groups of any two of these hashes that are near. Reorders the array. */
  void connect(long[] hashes) {
    double comparisonsEach = hashes.length / 2.0;
    double bandingEach = BANDING_COST * (bits + 1.0);
    if (comparisonsEach > bandingEach) {
      Cut cut = cut(hashes);
      if (bandingEach + cut.shareOfPairs() * comparisonsEach < comparisonsEach) {
        Arrays.stream(cut.masks()).forEach(mask -> connectWithin(hashes, mask));
        return;
      }
    }
    flood(hashes);
  }

  /** Bands, and how many comparisons they leave, as a share of all pairs. It may exceed 1. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Cut(long[] masks, double shareOfPairs) {}

  /**
   * Deals out the bits, the most telling first. A band of bits that are the same in all hashes
   * keeps every pair, so such a cut is never taken, and each bucket is smaller than the whole.
   */
  private Cut cut(long[] hashes) {
    int[] ones = new int[Long.SIZE];
    for (long hash : hashes) {
      for (long left = hash; left != 0; left &= left - 1) {
        ones[Long.numberOfTrailingZeros(left)]++;
      }
    }
    double[] agreement =
        Arrays.stream(ones)
            .mapToDouble(count -> (double) count / hashes.length)
            .map(share -> share * share + (1 - share) * (1 - share))
            .toArray();
    long[] masks = new long[bits + 1];
    double[] shares = new double[masks.length];
    Arrays.fill(shares, 1);
    int[] mostTellingFirst =
        IntStream.range(0, Long.SIZE)
            .boxed()
            .sorted(Comparator.comparingDouble(bit -> agreement[bit]))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int i = 0; i < Long.SIZE; i++) {
      masks[i % masks.length] |= 1L << mostTellingFirst[i];
      shares[i % masks.length] *= agreement[mostTellingFirst[i]];
    }
    return new Cut(masks, Arrays.stream(shares).sum());
  }

  private void connectWithin(long[] hashes, long mask) {
    // A hash of the band's value and the position share a long, which sorts quickly. Values that
    // collide merely share a bucket.
    long[] order = new long[hashes.length];
    Arrays.setAll(order, i -> ((long) scramble(hashes[i] & mask) << Integer.SIZE) | i);
    Arrays.sort(order);
    int start = 0;
    for (int end = 1; end <= order.length; end++) {
      if (end == order.length || (order[end] ^ order[start]) >>> Integer.SIZE != 0) {
        long[] bucket = new long[end - start];
        for (int i = 0; i < bucket.length; i++) {
          bucket[i] = hashes[(int) order[start + i]];
        }
        if (bucket.length < hashes.length) {
          connect(bucket);
        } else {
          flood(bucket);
        }
        start = end;
      }
    }
  }

  private static int scramble(long value) {
    return (int) (((value ^ (value >>> 29)) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE);
  }

  /**
   * Grows one group after another. A hash that has been reached moves to the front and is not
   * sought again, so the closer the hashes lie, the fewer are compared.
   */
  private void flood(long[] hashes) {
    int reached = 0;
    for (int next = 0; next < hashes.length; next++) {
      long from = hashes[next];
      reached = Math.max(reached, next + 1);
      for (int i = firstNear(from, hashes, reached);
          i < hashes.length;
          i = firstNear(from, hashes, i + 1)) {
        long near = hashes[i];
        hashes[i] = hashes[reached];
        hashes[reached++] = near;
        groups.join(from, near);
      }
    }
  }

  private int firstNear(long from, long[] hashes, int start) {
    for (int i = start; i < hashes.length; i++) {
      if (Long.bitCount(from ^ hashes[i]) <= bits) {
        return i;
      }
    }
    return hashes.length;
  }
}
