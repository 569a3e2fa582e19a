package io.mipmill.internal.codec.jpeg;

import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.BOTH_STEPS_SHIFT;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.FIRST_STEP_SHIFT;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.FIRST_VALUE_SHIFT;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.PAST_END;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.SECOND_VALUE_SHIFT;
import static io.mipmill.internal.codec.jpeg.HuffmanTable.STEP_MASK;

import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.jpeg.BaselineTables.Coding;
import io.mipmill.internal.pixel.Scratch;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Decodes the one scan of a baseline file. It accepts only data that is wholly regular. */
final class HuffmanDecoder implements Coefficients {
  private static final VarHandle BIG_END =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final int WINDOW_SHIFT = Long.SIZE - HuffmanTable.WINDOW;
  private static final int LENGTH_MASK = 63;

  /** Fewer bytes after the last block may pass unseen in libjpeg's look-ahead. */
  private static final int SURELY_STRAY_BYTES = 16;

  private final BlockGrid grid;
  private final BaselineTables tables;
  private final CodedData data;
  private final Runnable onStrayBytes;
  private final int[] components;
  private final Coding[] codings;
  private final int[] predictions = new int[4];
  private int position;
  private int lastUnitStart;
  private int untilRestart;
  private int restarts;
  private long unitsLeft;
  private boolean badCode;

  HuffmanDecoder(
      Input input,
      Preamble preamble,
      BaselineTables tables,
      Scratch scratch,
      Runnable onStrayBytes) {
    this.grid = BlockGrid.of(preamble.frame());
    this.tables = tables;
    this.data = new CodedData(input, preamble.dataStart(), scratch);
    this.onStrayBytes = onStrayBytes;
    this.components = grid.components().stream().mapToInt(Integer::intValue).toArray();
    this.codings = grid.components().stream().map(tables::coding).toArray(Coding[]::new);
    this.untilRestart = tables.restartInterval() == 0 ? -1 : tables.restartInterval();
    this.unitsLeft = (long) grid.units() * grid.bands();
  }

  @Override
  public int[] steps(int component) {
    return tables.coding(component).steps();
  }

  @Override
  public boolean read(CoefficientBand band) {
    for (int unit = 0; unit < grid.units(); unit++) {
      if (unit % TILE == 0) {
        band.clear(unit / TILE);
      }
      if (untilRestart == 0 && !restart()) {
        return false;
      }
      untilRestart--;
      position = data.ensureUnit(position);
      readUnit(band, band.index(unit / TILE, 0), unit % TILE);
      if (badCode || position > data.end()) {
        return false;
      }
      unitsLeft--;
    }
    return unitsLeft > 0 || endsRegularly();
  }

  /** Reads on, and returns whether the only fault is that the data ends within the last unit. */
  boolean endsInLastUnit(Scratch scratch) {
    CoefficientBand band = new CoefficientBand(grid, scratch);
    boolean regular = true;
    while (regular && unitsLeft > 0) {
      regular = read(band);
    }
    return unitsLeft == 1 && position > data.end() && lastUnitStart < data.end();
  }

  private boolean restart() {
    position = data.ensureUnit(position);
    if (data.end() - position >= Byte.SIZE || data.marker() != Markers.RST0 + restarts % 8) {
      return false;
    }
    data.passMarker();
    position = 0;
    restarts++;
    untilRestart = tables.restartInterval();
    Arrays.fill(predictions, 0);
    return true;
  }

  private boolean endsRegularly() {
    position = data.ensureUnit(position);
    int spare = (data.end() - position) / Byte.SIZE;
    if (spare >= SURELY_STRAY_BYTES) {
      onStrayBytes.run();
    }
    return spare == 0 || spare >= SURELY_STRAY_BYTES;
  }

  private void readUnit(CoefficientBand band, int firstIndex, int lane) {
    lastUnitStart = position;
    for (int block = 0; block < codings.length; block++) {
      int index = firstIndex + block;
      int start = index * BlockGrid.TILE_LENGTH + lane;
      int last = readBlock(codings[block], components[block], band.values, start);
      band.extents[index] = Math.max(band.extents[index], (last >> 4 & 63) + 1);
    }
  }

  /** Returns the last place that it wrote to. */
  private int readBlock(Coding coding, int component, short[] out, int start) {
    long bits = peek(data.bytes, position);
    int code = coding.dc().decode(bits);
    badCode |= code == 0;
    int used = (code >> 8) + (code & 15);
    out[start] =
        (short) (predictions[component] += HuffmanTable.value(bits << (code >> 8), code & 15));
    int at = start;
    position += used;
    while (true) {
      at = readPairs(data.bytes, coding.pairs(), out, at, (int) (bits << used >>> WINDOW_SHIFT));
      if (at >= 0) {
        return at;
      }
      at = ~at;
      // A long code, or the last cell, after which the bits are the next block's.
      bits = peek(data.bytes, position);
      code = coding.ac().decode(bits);
      used = (code >> 8) + (code & 15);
      position += used;
      int last = start + 63 * TILE;
      int next = at + HuffmanTable.step(code);
      if (next <= last) {
        out[next] = (short) HuffmanTable.value(bits << (code >> 8), code & 15);
        at = next;
      }
      if (next >= last) {
        badCode |= code == 0 || (next > last && (code & 15) != 0);
        return at;
      }
    }
  }

  private int readPairs(byte[] bytes, long[] pairs, short[] out, int from, int window) {
    int at = from;
    int bit = position;
    long pair = pairs[window];
    while (true) {
      int second = at + ((int) pair >>> BOTH_STEPS_SHIFT & STEP_MASK);
      if (((second + TILE) ^ at) >= BlockGrid.TILE_LENGTH) {
        break;
      }
      out[at + ((int) pair >>> FIRST_STEP_SHIFT)] = (short) (pair >> FIRST_VALUE_SHIFT);
      at = second;
      long bits = peek(bytes, bit);
      out[at] = (short) ((pair >> SECOND_VALUE_SHIFT) + (bits >>> -pair));
      bit += (int) pair & LENGTH_MASK;
      // The look-up goes by the old bits, so that it need not wait for the load of the new.
      pair = pairs[(int) (bits << pair >>> WINDOW_SHIFT)];
    }
    int step = (int) pair >>> FIRST_STEP_SHIFT;
    if (((at + step + TILE) ^ at) < BlockGrid.TILE_LENGTH
        && ((int) pair >>> BOTH_STEPS_SHIFT & STEP_MASK) - step == PAST_END) {
      out[at + step] = (short) (pair >> FIRST_VALUE_SHIFT);
      position = bit + ((int) pair & LENGTH_MASK);
      return at + step;
    }
    position = bit;
    return ~at;
  }

  /** Returns at least 57 bits from this one on, at the top. */
  private static long peek(byte[] bytes, int bit) {
    return (long) BIG_END.get(bytes, bit >>> 3) << (bit & 7);
  }
}
