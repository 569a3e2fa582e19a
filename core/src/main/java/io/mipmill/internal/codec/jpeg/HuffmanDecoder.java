package io.mipmill.internal.codec.jpeg;

import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE;
import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE_LENGTH;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.BOTH_STEPS_SHIFT;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.FIRST_STEP_SHIFT;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.FIRST_VALUE_SHIFT;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.PAST_END;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.SECOND_VALUE_SHIFT;

import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.jpeg.BaselineTables.Coding;
import io.mipmill.internal.pixel.Scratch;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/** Decodes the one scan of a baseline file. It accepts only data that is wholly regular. */
final class HuffmanDecoder implements Coefficients {
  private static final VarHandle BIG_END =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final int WINDOW_SHIFT = Long.SIZE - HuffmanTable.WINDOW;
  private static final int OPENING_SHIFT = Long.SIZE - HuffmanTable.OPENING_WINDOW;
  private static final int LENGTH_MASK = 63;
  private static final int LAST_CELL = 63 * TILE;

  /** Fewer bytes after the last block may pass unseen in libjpeg's look-ahead. */
  private static final int SURELY_STRAY_BYTES = 16;

  private final BlockGrid grid;
  private final BaselineTables tables;
  private final CodedData data;
  private final Runnable onStrayBytes;

  /** The first block of a unit. */
  private final Block first;

  private int position;
  private int runStart;
  private int untilRestart;
  private int restarts;
  private long unitsLeft;
  private boolean badCode;

  /** The DC value that a component's next difference is added to. */
  private static final class Prediction {
    int value;
  }

  /** One block of a unit, in a ring. Fields, unlike arrays, cost the hot loop no range checks. */
  private static final class Block {
    final Coding coding;
    final long[] openings;
    final long[] pairs;
    final Prediction prediction;

    /** From this block's place in a band to the next block's. */
    final int advance;

    Block next = this;

    /** How far from its start any block of this tile has been written. */
    int reach;

    Block(Coding coding, Prediction prediction, int advance) {
      this.coding = coding;
      this.openings = coding.openings();
      this.pairs = coding.pairs();
      this.prediction = prediction;
      this.advance = advance;
    }
  }

  HuffmanDecoder(
      Input input,
      Preamble preamble,
      BaselineTables tables,
      Scratch scratch,
      Runnable onStrayBytes) {
    this.grid = BlockGrid.of(preamble.frame());
    this.tables = tables;
    this.data = new CodedData(input, preamble.dataStart(), TILE * grid.blocks(), scratch);
    this.onStrayBytes = onStrayBytes;
    this.first = ring(grid, tables);
    this.untilRestart = restartInterval(tables);
    this.unitsLeft = (long) grid.units() * grid.bands();
  }

  private static Block ring(BlockGrid grid, BaselineTables tables) {
    Map<Integer, Prediction> predictions = new HashMap<>();
    Block[] blocks = new Block[grid.blocks()];
    for (int i = 0; i < blocks.length; i++) {
      int component = grid.components().get(i);
      blocks[i] =
          new Block(
              tables.coding(component),
              predictions.computeIfAbsent(component, unused -> new Prediction()),
              i < blocks.length - 1 ? TILE_LENGTH : 1 - i * TILE_LENGTH);
    }
    for (int i = 0; i < blocks.length; i++) {
      blocks[i].next = blocks[(i + 1) % blocks.length];
    }
    return blocks[0];
  }

  /** No picture has as many units as stand for none. */
  private static int restartInterval(BaselineTables tables) {
    return tables.restartInterval() == 0 ? Integer.MAX_VALUE : tables.restartInterval();
  }

  @Override
  public int[] steps(int component) {
    return tables.coding(component).steps();
  }

  @Override
  public boolean read(CoefficientBand band) {
    for (int tile = 0; tile < grid.tiles(); tile++) {
      if (!readTile(band, tile)) {
        return false;
      }
    }
    return unitsLeft > 0 || endsRegularly();
  }

  private boolean readTile(CoefficientBand band, int tile) {
    band.clear(tile);
    int index = band.index(tile, 0);
    int lanes = Math.min(TILE, grid.units() - tile * TILE);
    for (int lane = 0; lane < lanes; ) {
      if (untilRestart == 0 && !restart()) {
        return false;
      }
      // The picture's last unit is a run of its own, so that damage can be pinned on it.
      int units = (int) Math.min(Math.min(lanes - lane, untilRestart), Math.max(1, unitsLeft - 1));
      position = data.ensureRun(position);
      runStart = position;
      readBlocks(band.values, index * TILE_LENGTH + lane, units * grid.blocks());
      if (badCode || position > data.end()) {
        return false;
      }
      lane += units;
      untilRestart -= units;
      unitsLeft -= units;
    }
    Block block = first;
    for (int i = 0; i < grid.blocks(); i++, block = block.next) {
      band.extents[index + i] = block.reach / TILE + 1;
      block.reach = 0;
    }
    return true;
  }

  /** Reads on, and returns whether the only fault is that the data ends within the last unit. */
  boolean endsInLastUnit(Scratch scratch) {
    CoefficientBand band = new CoefficientBand(grid, scratch);
    boolean regular = true;
    while (regular && unitsLeft > 0) {
      regular = read(band);
    }
    return unitsLeft == 1 && position > data.end() && runStart < data.end();
  }

  private boolean restart() {
    position = data.ensureRun(position);
    if (data.end() - position >= Byte.SIZE || data.marker() != Markers.RST0 + restarts % 8) {
      return false;
    }
    data.passMarker();
    position = 0;
    restarts++;
    untilRestart = tables.restartInterval();
    Block block = first;
    for (int i = 0; i < grid.blocks(); i++, block = block.next) {
      block.prediction.value = 0;
    }
    return true;
  }

  private boolean endsRegularly() {
    position = data.ensureRun(position);
    int spare = (data.end() - position) / Byte.SIZE;
    if (spare >= SURELY_STRAY_BYTES) {
      onStrayBytes.run();
    }
    return spare == 0 || spare >= SURELY_STRAY_BYTES;
  }

  private void readBlocks(short[] out, int firstStart, int count) {
    int start = firstStart;
    Block block = first;
    for (int left = count; left > 0; left--) {
      long bits = peek(data.bytes, position);
      long pair = block.openings[(int) (bits >>> OPENING_SHIFT)];
      if (pair == HuffmanTable.UNDECIDED) {
        pair = longOpening(block, bits);
      }
      int at = readPairs(data.bytes, block.pairs, out, start, pair);
      if (at < 0) {
        at = readRest(block, out, ~at);
      }
      out[start] = (short) (block.prediction.value += out[start]);
      block.reach = Math.max(block.reach, at - start);
      start += block.advance;
      block = block.next;
    }
  }

  /** Returns the last place written, inverted if it met something that the look-ups leave open. */
  private int readPairs(byte[] bytes, long[] pairs, short[] out, int from, long firstPair) {
    int at = from;
    int last = from | LAST_CELL;
    int bit = position;
    long pair = firstPair;
    int second;
    while ((second = at + ((int) pair >>> BOTH_STEPS_SHIFT)) < last) {
      // The used bits come round to the bottom, and the next window to the top.
      long turned = Long.rotateLeft(peek(bytes, bit) & ~0xFFFFL, (int) pair);
      out[at + ((char) pair >>> FIRST_STEP_SHIFT)] = (short) (pair >> FIRST_VALUE_SHIFT);
      at = second;
      out[at] = (short) ((pair >> SECOND_VALUE_SHIFT) + turned);
      bit += (int) pair & LENGTH_MASK;
      pair = pairs[(int) (turned >>> WINDOW_SHIFT)];
    }
    second -= PAST_END;
    if (second < at || second >= last) {
      position = bit;
      return ~at;
    }
    out[second] = (short) (pair >> FIRST_VALUE_SHIFT);
    position = bit + ((int) pair & LENGTH_MASK);
    return second;
  }

  private int readRest(Block block, short[] out, int from) {
    int at = from;
    while (true) {
      at = readSymbol(block, out, at, at | LAST_CELL);
      if (at < 0) {
        return ~at;
      }
      long pair = block.pairs[(int) (peek(data.bytes, position) >>> WINDOW_SHIFT)];
      at = readPairs(data.bytes, block.pairs, out, at, pair);
      if (at >= 0) {
        return at;
      }
      at = ~at;
    }
  }

  private long longOpening(Block block, long bits) {
    int code = block.coding.dc().decode(bits);
    badCode |= code == 0;
    return HuffmanTable.opening(bits, code);
  }

  /**
   * Reads a long code, or one near the last cell, after which the bits are the next block's.
   * Returns the last place written, inverted if the block has ended.
   */
  private int readSymbol(Block block, short[] out, int at, int last) {
    long bits = peek(data.bytes, position);
    int code = block.coding.ac().decode(bits);
    position += (code >> 8) + (code & 15);
    int next = at + HuffmanTable.step(code);
    if (next > last) {
      badCode |= code == 0 || (code & 15) != 0;
      return ~at;
    }
    out[next] = (short) HuffmanTable.value(bits << (code >> 8), code & 15);
    return next == last ? ~next : next;
  }

  /** Returns at least 57 bits from this one on, at the top. */
  private static long peek(byte[] bytes, int bit) {
    return (long) BIG_END.get(bytes, bit >>> 3) << (bit & 7);
  }
}
