package io.mipmill.internal.quick;

import static io.mipmill.internal.quick.Words.RGB;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Scratch;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The twin of {@link Doubler} on the Vector API, for 8-bit RGB and the interleaved distance, which
 * costs less to work out again than to share through memory.
 *
 * <p>The two kernels are long methods without helpers on purpose: Java 17 puts vectors on the heap
 * when a helper is not inlined, and when a short kernel is inlined deep into its callers.
 */
final class VectorDoubler implements Consumer<byte[]> {
  private static final VectorSpecies<Integer> INTS =
      VectorShape.forBitSize(Math.min(512, IntVector.SPECIES_PREFERRED.vectorBitSize()))
          .withLanes(int.class);
  private static final VectorSpecies<Byte> BYTES = INTS.withLanes(byte.class);
  private static final int LANES = INTS.length();

  // A cast to these spares the compiler its type profiles, which other kernels disturb.
  private static final Class<? extends IntVector> INT_TYPE =
      INTS.vectorType().asSubclass(IntVector.class);
  private static final Class<? extends ByteVector> BYTE_TYPE =
      BYTES.vectorType().asSubclass(ByteVector.class);

  private static final int HALVABLE = 0xfefefe;
  private static final Move START = Move.toPixels(0);
  private static final Move END = Move.toPixels(RGB);
  private static final Move WEST = Move.toRow(0);
  private static final Move EAST = Move.toRow(1);

  private final Scratch scratch;
  private final Extent from;
  private final int limit;
  private final StageFanout next;
  private final int[] west;
  private final int[] east;
  private final byte[] result;
  private Line upper;
  private Line lower;
  private int taken;

  /** What {@link Doubling} loads by name. */
  static final class Opener implements Doubling {
    @Override
    public Consumer<byte[]> open(
        Packing packing, Scratch scratch, Stage.Doubled stage, StageFanout next) {
      return new VectorDoubler(packing, scratch, stage, next);
    }
  }

  private VectorDoubler(Packing packing, Scratch scratch, Stage.Doubled stage, StageFanout next) {
    this.scratch = scratch;
    this.from = stage.parent().extent();
    this.limit =
        new PixelDistances(stage.distance(), packing.stored().layout()).ofLevels(stage.boundary());
    this.next = next;
    this.west = intRow();
    this.east = intRow();
    this.result = packing.row(scratch, 2 * from.columns());
    this.upper = new Line();
    this.lower = new Line();
  }

  @Override
  public void accept(byte[] row) {
    Line above = lower;
    lower = upper;
    upper = above;
    load(row, lower);
    if (taken++ > 0) {
      emit(upper, lower);
    }
    emit(lower, taken == 1 ? lower : upper);
    if (taken == from.rows()) {
      emit(lower, lower);
    }
  }

  /** Straight into the picture if it can: memory then takes a row while the rest is woven. */
  private void emit(Line line, Line other) {
    Collector collector = next.soleCollector();
    if (collector == null) {
      half(line, other, result, 0);
      next.accept(result);
    } else {
      half(line, other, collector.picture().samples(), collector.claimRow());
    }
  }

  /** Writes the half of a line that faces another. */
  private void half(Line line, Line other, byte[] row, int start) {
    int width = from.columns();
    boolean turned = from.orientation().transposes();
    int[] keys = line.keys;
    int[] pixels = line.pixels;
    int[] otherKeys = other.keys;
    int[] otherPixels = other.pixels;
    int[] firstKeys = turned ? keys : otherKeys;
    int[] firstPixels = turned ? pixels : otherPixels;
    int[] secondKeys = turned ? otherKeys : keys;
    int[] secondPixels = turned ? otherPixels : pixels;
    IntVector limits = IntVector.broadcast(INTS, limit);
    for (int side = -1; side <= 1; side += 2) {
      int[] quarters = side < 0 ? west : east;
      int firstSide = turned ? side : 0;
      int secondSide = turned ? 0 : side;
      for (int x = 1; x <= width; x += LANES) {
        IntVector key = IntVector.fromArray(INTS, keys, x);
        IntVector own = IntVector.fromArray(INTS, pixels, x);
        IntVector firstKey = IntVector.fromArray(INTS, firstKeys, x + firstSide);
        IntVector first = IntVector.fromArray(INTS, firstPixels, x + firstSide);
        IntVector secondKey = IntVector.fromArray(INTS, secondKeys, x + secondSide);
        IntVector second = IntVector.fromArray(INTS, secondPixels, x + secondSide);
        IntVector diagonalKey = IntVector.fromArray(INTS, otherKeys, x + side);
        IntVector diagonal = IntVector.fromArray(INTS, otherPixels, x + side);
        IntVector cross =
            first.lanewise(XOR, second).and(HALVABLE).lanewise(LSHR, 1).add(first.and(second));

        // The sign of a difference of gaps, spread over the lane, picks the nearer partner.
        IntVector least = key.sub(firstKey).abs();
        IntVector gap = key.sub(secondKey).abs();
        IntVector partner = first.bitwiseBlend(second, gap.sub(least).lanewise(ASHR, 31));
        least = least.min(gap);
        gap = key.sub(diagonalKey).abs();
        partner = partner.bitwiseBlend(diagonal, gap.sub(least).lanewise(ASHR, 31));
        least = least.min(gap);
        gap = firstKey.sub(secondKey).abs();
        partner = partner.bitwiseBlend(cross, gap.sub(least).lanewise(ASHR, 31));
        partner = partner.bitwiseBlend(own, limits.sub(least.min(gap)).lanewise(ASHR, 31));
        IntVector differing = own.lanewise(XOR, partner).and(HALVABLE).lanewise(LSHR, 1);
        INT_TYPE.cast(differing.add(own.and(partner))).intoArray(quarters, x);
      }
    }
    for (int x = 1, at = start; x <= width; x += LANES / 2, at += RGB * LANES) {
      IntVector left = IntVector.fromArray(INTS, west, x).rearrange(WEST.lanes);
      IntVector right = IntVector.fromArray(INTS, east, x).rearrange(EAST.lanes);
      left = left.lanewise(LSHL, WEST.up).lanewise(LSHR, WEST.down);
      right = right.lanewise(LSHL, EAST.up).lanewise(LSHR, EAST.down);
      BYTE_TYPE.cast(INT_TYPE.cast(left.or(right)).reinterpretAsBytes()).intoArray(row, at);
    }
  }

  /** Gives each pixel of a row a lane, and its key as {@link PixelDistances} has it. */
  private void load(byte[] row, Line line) {
    int width = from.columns();
    for (int x = 1, at = 0; x <= width; x += LANES, at += RGB * LANES) {
      ByteVector bytes = BYTE_TYPE.cast(ByteVector.fromArray(BYTES, row, at));
      IntVector ints = INT_TYPE.cast(bytes.reinterpretAsInts());
      IntVector start = ints.rearrange(START.lanes).lanewise(LSHR, START.down);
      IntVector pixel = ints.rearrange(END.lanes).lanewise(LSHL, END.up).or(start).and(0xffffff);
      INT_TYPE.cast(pixel).intoArray(line.pixels, x);
    }
    line.pixels[0] = line.pixels[1];
    line.pixels[width + 1] = line.pixels[width];
    for (int x = 0; x < width + 2; x += LANES) {
      IntVector pixel = IntVector.fromArray(INTS, line.pixels, x);
      IntVector red = pixel.and(0xff);
      IntVector green = pixel.lanewise(LSHR, 8).and(0xff);
      IntVector blue = pixel.lanewise(LSHR, 16);
      // Each product lays a shifted copy beside the bits, and each mask keeps half of both.
      red = red.mul(0x101).and(0x00f00f).mul(0x11).and(0x0c30c3).mul(5).and(0x249249);
      green = green.mul(0x101).and(0x00f00f).mul(0x11).and(0x0c30c3).mul(5).and(0x249249);
      blue = blue.mul(0x101).and(0x00f00f).mul(0x11).and(0x0c30c3).mul(5).and(0x249249);
      IntVector key = green.lanewise(LSHL, 2).or(red.lanewise(LSHL, 1)).or(blue);
      INT_TYPE.cast(key).intoArray(line.keys, x);
    }
  }

  private int[] intRow() {
    return scratch.ints(from.columns() + Kernels.SLACK);
  }

  /** Gives each lane the int of another, shifted up or down by whole bytes. */
  private record Move(VectorShuffle<Integer> lanes, IntVector up, IntVector down) {
    static Move of(IntUnaryOperator source, IntUnaryOperator bytesUp) {
      int[] bits = IntStream.range(0, LANES).map(lane -> 8 * bytesUp.applyAsInt(lane)).toArray();
      IntVector shifts = IntVector.fromArray(INTS, bits, 0);
      return new Move(VectorShuffle.fromOp(INTS, source), shifts.max(0), shifts.neg().max(0));
    }

    /** From an RGB row, the int that holds the byte so far past the start of each pixel. */
    static Move toPixels(int offset) {
      IntUnaryOperator source = lane -> (RGB * lane + offset) / Integer.BYTES;
      return of(source, lane -> Integer.BYTES * source.applyAsInt(lane) - RGB * lane);
    }

    /** To an RGB row, in which each int has a part of one even and one odd pixel. */
    static Move toRow(int parity) {
      IntUnaryOperator source = lane -> (Integer.BYTES * lane / RGB + 1 - parity) / 2;
      return of(
          source, lane -> RGB * (2 * source.applyAsInt(lane) + parity) - Integer.BYTES * lane);
    }
  }

  /** A source row, with its first and last pixel repeated. */
  private final class Line {
    final int[] pixels = intRow();
    final int[] keys = intRow();
  }
}
