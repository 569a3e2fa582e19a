package io.mipmill.internal.codec.jpeg2000;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A COD or COC segment. Sides are given as their logarithms to base 2.
 *
 * @param flags whether packets have markers, and whether precincts are stated
 * @param order the progression, from 0 for LRCP to 4 for CPRL
 * @param modes how the passes of a code-block are coded
 * @param precincts for each resolution, the height in the high four bits and the width in the low
 */
record CodingStyle(
    int flags,
    int order,
    int layers,
    int levels,
    int blockWidth,
    int blockHeight,
    int modes,
    List<Integer> precincts) {
  static final int MAY_HAVE_START_MARKERS = 2;
  static final int HAS_END_MARKERS = 4;
  static final int BYPASS = 1;
  static final int TERMINATES_EACH_PASS = 4;
  static final int HIGH_THROUGHPUT = 0x40;

  static CodingStyle ofAll(byte[] segment) {
    ByteBuffer in = ByteBuffer.wrap(segment);
    return of(in.get(4), in.get(5), in.getChar(6), in.slice(9, segment.length - 9));
  }

  static CodingStyle ofOne(byte[] segment) {
    ByteBuffer in = ByteBuffer.wrap(segment);
    return of(in.get(5), 0, 1, in.slice(6, segment.length - 6));
  }

  private static CodingStyle of(int flags, int order, int layers, ByteBuffer in) {
    int levels = in.get() & 0xff;
    int width = (in.get() & 0xff) + 2;
    int height = (in.get() & 0xff) + 2;
    int modes = in.get() & 0xff;
    in.get();
    if (levels > 32 || width + height > 12) {
      throw Codestream.corrupt("its levels or code-blocks make no sense");
    }
    List<Integer> precincts = new ArrayList<>();
    while (precincts.size() <= levels) {
      precincts.add((flags & 1) == 0 ? 0xff : in.get() & 0xff);
    }
    return new CodingStyle(
        flags, order, layers, levels, width, height, modes, List.copyOf(precincts));
  }

  int precinctWidth(int resolution) {
    return precincts.get(resolution) & 15;
  }

  int precinctHeight(int resolution) {
    return precincts.get(resolution) >> 4;
  }

  /** A code-block never reaches past its precinct, of which a band holds every other sample. */
  int blockWidth(int resolution) {
    return Math.min(blockWidth, precinctWidth(resolution) - Math.min(1, resolution));
  }

  int blockHeight(int resolution) {
    return Math.min(blockHeight, precinctHeight(resolution) - Math.min(1, resolution));
  }

  /** Returns about how many code-blocks one component of a tile has. */
  double blocks(int width, int height) {
    double blocks = 0;
    for (int resolution = 0; resolution <= levels; resolution++) {
      int halvings = levels - Math.max(0, resolution - 1);
      blocks +=
          (resolution == 0 ? 1 : 3)
              * (1 + Math.scalb((double) width, -halvings - blockWidth(resolution)))
              * (1 + Math.scalb((double) height, -halvings - blockHeight(resolution)));
    }
    return blocks;
  }
}
