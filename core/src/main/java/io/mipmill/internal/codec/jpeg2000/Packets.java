package io.mipmill.internal.codec.jpeg2000;

import static java.util.Comparator.comparingInt;

import io.mipmill.internal.codec.jpeg2000.Codestream.Component;
import java.awt.Rectangle;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the packet headers of a tile and skips their data (ITU-T T.800, annex B). They tell how
 * large the coefficients of each code-block are and how many bytes those take, without a decode.
 */
final class Packets {
  private static final int LRCP = 0;
  private static final int RLCP = 1;
  private static final int RPCL = 2;
  private static final int PCRL = 3;
  private static final int CPRL = 4;
  private static final int START_MARKER_BYTES = 6;

  /** Bounds the work on a file whose precincts are tiny and whose layers are many. */
  private static final double MOST_BLOCKS = 2e6;

  private static final int MOST_LAYERS = 100;

  /** Takes the place of a code-block on the grid, and a figure that grows with its detail. */
  interface BlockSink {
    void accept(Rectangle place, double score);
  }

  /** A precinct, with the position on the grid by which some progressions order it. */
  private record Precinct(int component, int resolution, long x, long y, List<Blocks> bands) {}

  private final CodingStyle style;
  private final PushbackInputStream data;
  private int octet;
  private int bitsLeft;

  private Packets(CodingStyle style, InputStream data) {
    this.style = style;
    this.data = new PushbackInputStream(data, 2);
  }

  /** High-throughput blocks do not tell their magnitudes, and are quick to decode anyway. */
  static boolean canRead(Codestream codestream) {
    CodingStyle style = codestream.styles().get(0);
    double blocks = style.blocks(codestream.tileWidth(), codestream.tileHeight());
    return codestream.isRegular()
        && style.modes() < CodingStyle.HIGH_THROUGHPUT
        && style.order() >= LRCP
        && style.order() <= CPRL
        && style.levels() <= 16
        && style.layers() <= MOST_LAYERS
        && IntStream.rangeClosed(0, style.levels())
            .allMatch(r -> Math.min(style.blockWidth(r), style.blockHeight(r)) >= 0)
        && codestream.components().stream()
            .allMatch(each -> Math.max(each.stepX(), each.stepY()) <= 4)
        && blocks * codestream.components().size() <= MOST_BLOCKS;
  }

  /** Reports every code-block of so many finest levels; returns false if the packets are amiss. */
  static boolean survey(Codestream codestream, int levels, BlockSink sink) {
    CodingStyle style = codestream.styles().get(0);
    for (int tile = 0; tile < codestream.tilesAcross() * codestream.tilesDown(); tile++) {
      List<Precinct> precincts = precincts(codestream, codestream.tile(tile));
      try {
        new Packets(style, codestream.packets(tile)).readAll(precincts);
      } catch (IOException e) {
        return false;
      }
      for (Precinct precinct : precincts) {
        int level = style.levels() - precinct.resolution + 1;
        if (level <= levels) {
          Component component = codestream.components().get(precinct.component);
          int width = component.stepX() << (level + style.blockWidth(precinct.resolution));
          int height = component.stepY() << (level + style.blockHeight(precinct.resolution));
          precinct.bands.forEach(blocks -> blocks.report(width, height, sink));
        }
      }
    }
    return true;
  }

  /** Returns the precincts of a tile in the order of its progression. */
  private static List<Precinct> precincts(Codestream codestream, Rectangle tile) {
    CodingStyle style = codestream.styles().get(0);
    List<Precinct> all = new ArrayList<>();
    for (int c = 0; c < codestream.components().size(); c++) {
      Component component = codestream.components().get(c);
      Span across = new Span(tile.x, tile.x + tile.width).over(component.stepX());
      Span down = new Span(tile.y, tile.y + tile.height).over(component.stepY());
      for (int r = 0; r <= style.levels(); r++) {
        int halvings = style.levels() - r;
        Span columns = across.over(1 << halvings).cells(style.precinctWidth(r));
        Span rows = down.over(1 << halvings).cells(style.precinctHeight(r));
        for (int y = rows.from; y < rows.to; y++) {
          for (int x = columns.from; x < columns.to; x++) {
            long left = ((long) x * component.stepX()) << (style.precinctWidth(r) + halvings);
            long top = ((long) y * component.stepY()) << (style.precinctHeight(r) + halvings);
            all.add(
                new Precinct(
                    c,
                    r,
                    Math.max(left, tile.x),
                    Math.max(top, tile.y),
                    bands(style, r, across, down, x, y)));
          }
        }
      }
    }
    Comparator<Precinct> resolution = comparingInt(Precinct::resolution);
    Comparator<Precinct> component = comparingInt(Precinct::component);
    Comparator<Precinct> position =
        Comparator.comparingLong(Precinct::y).thenComparingLong(Precinct::x);
    all.sort(
        switch (style.order()) {
          case RPCL -> resolution.thenComparing(position).thenComparing(component);
          case PCRL -> position.thenComparing(component).thenComparing(resolution);
          case CPRL -> component.thenComparing(position).thenComparing(resolution);
          default -> resolution.thenComparing(component).thenComparing(position);
        });
    return all;
  }

  /**
   * Returns the code-blocks of a precinct: of LL at the lowest resolution, else of HL, LH and HH.
   */
  private static List<Blocks> bands(
      CodingStyle style, int r, Span across, Span down, int x, int y) {
    int split = Math.min(1, r);
    int level = style.levels() - r + split;
    List<Blocks> bands = new ArrayList<>();
    for (int band = split; band <= 3 * split; band++) {
      Span columns = across.inBand(level, band & 1).inCell(x, style.precinctWidth(r) - split);
      Span rows = down.inBand(level, band >> 1).inCell(y, style.precinctHeight(r) - split);
      bands.add(new Blocks(columns.cells(style.blockWidth(r)), rows.cells(style.blockHeight(r))));
    }
    return bands;
  }

  private void readAll(List<Precinct> precincts) throws IOException {
    // Every layer of a group comes before the next group.
    for (int from = 0, to; from < precincts.size(); from = to) {
      to = from + 1;
      while (to < precincts.size()
          && (style.order() == LRCP
              || (style.order() == RLCP
                  && precincts.get(to).resolution == precincts.get(from).resolution))) {
        to++;
      }
      for (int layer = 0; layer < style.layers(); layer++) {
        for (Precinct precinct : precincts.subList(from, to)) {
          read(precinct, layer);
        }
      }
    }
    if (data.read() >= 0) {
      throw new IOException("bytes follow the last packet");
    }
  }

  private void read(Precinct precinct, int layer) throws IOException {
    if ((style.flags() & CodingStyle.MAY_HAVE_START_MARKERS) != 0) {
      byte[] marker = data.readNBytes(2);
      data.unread(marker);
      data.skipNBytes(Arrays.equals(marker, new byte[] {-1, (byte) 0x91}) ? START_MARKER_BYTES : 0);
    }
    octet = 0;
    bitsLeft = 0;
    long length = 0;
    if (bits(1) == 1) {
      for (Blocks blocks : precinct.bands) {
        length += blocks.read(this, layer);
      }
    }
    boolean ends = (style.flags() & CodingStyle.HAS_END_MARKERS) != 0;
    data.skipNBytes((octet == 0xff ? 1 : 0) + (ends ? 2 : 0) + length);
  }

  /** A byte that follows 0xff holds only seven bits. */
  private int bits(int count) throws IOException {
    if (count > 30) {
      throw new IOException("a length is too long");
    }
    int value = 0;
    for (int i = 0; i < count; i++) {
      if (bitsLeft == 0) {
        bitsLeft = octet == 0xff ? 7 : 8;
        octet = data.read();
        if (octet < 0) {
          throw new EOFException();
        }
      }
      value = value << 1 | (octet >> --bitsLeft & 1);
    }
    return value;
  }

  private int passes() throws IOException {
    int least = 1;
    for (int width : new int[] {1, 1, 2, 5}) {
      int value = bits(width);
      if (value < (1 << width) - 1) {
        return least + value;
      }
      least += value;
    }
    return least + bits(7);
  }

  /** Returns how many passes, from this one on, share one length. */
  private int segmentFrom(int pass) {
    if ((style.modes() & CodingStyle.TERMINATES_EACH_PASS) != 0) {
      return 1;
    }
    if ((style.modes() & CodingStyle.BYPASS) == 0) {
      return Integer.MAX_VALUE;
    }
    // After the first ten, two raw passes and a coded one take turns.
    return pass < 10 ? 10 - pass : (pass - 10) % 3 == 0 ? 2 : 1;
  }

  /** Samples or cells along one axis, without the last. */
  private record Span(int from, int to) {
    int length() {
      return Math.max(0, to - from);
    }

    Span over(int step) {
      return new Span(-Math.floorDiv(-from, step), -Math.floorDiv(-to, step));
    }

    Span inBand(int level, int high) {
      int offset = (high << level) / 2;
      return new Span(from - offset, to - offset).over(1 << level);
    }

    Span inCell(int cell, int side) {
      return new Span(Math.max(from, cell << side), Math.min(to, (cell + 1) << side));
    }

    Span cells(int side) {
      return length() == 0 ? new Span(0, 0) : new Span(from >> side, ((to - 1) >> side) + 1);
    }
  }

  /** The code-blocks of one band of a precinct. */
  private static final class Blocks {
    private static final int MOST_ZERO_PLANES = 74;

    private final Span columns;
    private final Span rows;
    private final TagTree firstLayers;
    private final TagTree zeroPlanes;
    private final int[] passes;
    private final int[] moreLengthBits;
    private final long[] bytes;

    Blocks(Span columns, Span rows) {
      this.columns = columns;
      this.rows = rows;
      this.firstLayers = new TagTree(columns.length(), rows.length());
      this.zeroPlanes = new TagTree(columns.length(), rows.length());
      this.passes = new int[columns.length() * rows.length()];
      this.moreLengthBits = new int[passes.length];
      this.bytes = new long[passes.length];
    }

    /** Returns the bytes that these blocks have in the packet. */
    long read(Packets in, int layer) throws IOException {
      long total = 0;
      for (int i = 0; i < passes.length; i++) {
        boolean included =
            passes[i] > 0 ? in.bits(1) == 1 : firstLayers.read(in, i, layer + 1) <= layer;
        if (!included) {
          continue;
        }
        zeroPlanes.read(in, i, MOST_ZERO_PLANES);
        int left = in.passes();
        while (in.bits(1) == 1) {
          moreLengthBits[i]++;
        }
        while (left > 0) {
          int part = Math.min(left, in.segmentFrom(passes[i]));
          int length = in.bits(3 + moreLengthBits[i] + Math.getExponent((double) part));
          bytes[i] += length;
          total += length;
          passes[i] += part;
          left -= part;
        }
      }
      return total;
    }

    /**
     * Each plane of zeros halves the coefficients; the squared darkening goes with their fourth
     * power.
     */
    void report(int width, int height, BlockSink sink) {
      for (int i = 0; i < passes.length; i++) {
        int x = columns.from + i % columns.length();
        int y = rows.from + i / columns.length();
        sink.accept(
            new Rectangle(x * width, y * height, width, height),
            Math.scalb((double) bytes[i], -4 * zeroPlanes.least[i]));
      }
    }
  }

  /** A number for each cell, coded as its excess over the least of ever larger squares. */
  private static final class TagTree {
    private final int width;
    private final int[] least;
    private final boolean[] known;
    private final @Nullable TagTree parent;

    TagTree(int width, int height) {
      this.width = width;
      this.least = new int[width * height];
      this.known = new boolean[least.length];
      this.parent = least.length > 1 ? new TagTree((width + 1) / 2, (height + 1) / 2) : null;
    }

    /** Returns the number of a cell, or the limit if it is not below that. */
    int read(Packets in, int cell, int limit) throws IOException {
      if (parent != null && !known[cell]) {
        int above = cell / width / 2 * parent.width + cell % width / 2;
        least[cell] = Math.max(least[cell], parent.read(in, above, limit));
      }
      while (!known[cell] && least[cell] < limit) {
        known[cell] = in.bits(1) == 1;
        least[cell] += known[cell] ? 0 : 1;
      }
      return least[cell];
    }
  }
}
