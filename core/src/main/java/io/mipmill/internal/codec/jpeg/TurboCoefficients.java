package io.mipmill.internal.codec.jpeg;

import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE;

import com.sun.jna.Pointer;
import io.mipmill.internal.codec.Input;
import java.util.Arrays;

/** The coefficients of a file of several scans, which libjpeg-turbo decodes whole. */
final class TurboCoefficients implements Coefficients {
  /** A block is read as so many words of four coefficients. */
  private static final int WORDS = 16;

  /** Where each coefficient, counted row by row, lies in a tile. */
  private static final int[] PLACES = new int[64];

  /** For each word, the cells of a tile up to its last coefficient. */
  private static final int[] EXTENTS = new int[WORDS];

  static {
    for (int place = 0; place < 64; place++) {
      PLACES[BlockGrid.natural(place)] = place * TILE;
    }
    Arrays.setAll(EXTENTS, word -> PLACES[4 * word + 3] / TILE + 1);
  }

  private final TurboDecompressor turbo;
  private final BlockGrid grid;

  /** For each component, the array of pointers to its rows of blocks. */
  private final Pointer[] rows;

  private final long[] words = new long[2 * TILE * WORDS];
  private int y;

  TurboCoefficients(Input input, Preamble preamble, Damage damage) {
    grid = BlockGrid.of(preamble.frame());
    rows = new Pointer[preamble.frame().components().size()];
    turbo = new TurboDecompressor(input, preamble, 0, damage);
    try {
      turbo.trap.run(turbo.opening());
      // The bundled build lacks jpeg_read_coefficients, but this too reads every scan.
      turbo.trap.call("jpeg_start_decompress");
      damage.throwIfAny();
      Pointer arrays = arrays(turbo.state.getLong(LibJpeg.COEFFICIENT_CONTROLLER));
      // That build keeps such an array wholly in memory, and its rows are its first field.
      Arrays.setAll(rows, c -> arrays.getPointer((long) c * Long.BYTES).getPointer(0));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** The structure is internal to libjpeg, so this checks that the field points into it. */
  private static Pointer arrays(long controller) {
    long arrays = new Pointer(controller).getLong(LibJpeg.COEFFICIENT_ARRAYS);
    if (arrays != controller + LibJpeg.WHOLE_IMAGE) {
      throw new IllegalStateException("this is not the libjpeg-turbo that mipmill was built for");
    }
    return new Pointer(arrays);
  }

  @Override
  public int[] steps(int component) {
    Pointer table =
        new Pointer(turbo.state.getLong(LibJpeg.DECOMPRESS_COMPONENT_INFO))
            .getPointer((long) component * LibJpeg.COMPONENT_BYTES + LibJpeg.QUANT_TABLE);
    short[] byRows = table.getShortArray(0, 64);
    int[] steps = new int[64];
    for (int i = 0; i < 64; i++) {
      steps[PLACES[i] / TILE] = byRows[i] & 0xFFFF;
    }
    return steps;
  }

  @Override
  public boolean read(CoefficientBand band) {
    for (int tile = 0; tile < grid.tiles(); tile++) {
      band.clear(tile);
      for (int v = 0; v < grid.down(); v++) {
        copy(rows[0], y * grid.down() + v, grid.across(), band, tile, v * grid.across());
      }
      for (int c = 1; c < rows.length; c++) {
        copy(rows[c], y, 1, band, tile, grid.lumaBlocks() + c - 1);
      }
    }
    y++;
    return true;
  }

  /** Copies a tile's part of one row of blocks, of which so many belong to each unit. */
  private void copy(
      Pointer component, int row, int across, CoefficientBand band, int tile, int firstBlock) {
    int count = Math.min(TILE, grid.units() - tile * TILE) * across;
    component
        .getPointer((long) row * Long.BYTES)
        .read((long) tile * TILE * across * WORDS * Long.BYTES, words, 0, count * WORDS);
    short[] values = band.values;
    for (int block = 0; block < count; block++) {
      int index = band.index(tile, firstBlock + (block & (across - 1)));
      int start = index * BlockGrid.TILE_LENGTH + (block >> (across - 1));
      int filled = 0;
      for (int word = 0; word < WORDS; word++) {
        long four = words[block * WORDS + word];
        filled |= (int) ((four | -four) >>> 63) << word;
      }
      int extent = band.extents[index];
      for (; filled != 0; filled &= filled - 1) {
        int word = Integer.numberOfTrailingZeros(filled);
        long four = words[block * WORDS + word];
        values[start + PLACES[4 * word]] = (short) four;
        values[start + PLACES[4 * word + 1]] = (short) (four >> 16);
        values[start + PLACES[4 * word + 2]] = (short) (four >> 32);
        values[start + PLACES[4 * word + 3]] = (short) (four >> 48);
        extent = Math.max(extent, EXTENTS[word]);
      }
      band.extents[index] = extent;
    }
  }

  @Override
  public void close() {
    turbo.close();
  }
}
