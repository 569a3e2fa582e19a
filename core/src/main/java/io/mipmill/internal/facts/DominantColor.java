package io.mipmill.internal.facts;

import static io.mipmill.internal.facts.Swatches.level;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Finds the colour that most of a picture has, or is close to. */
final class DominantColor {
  /** Colours are counted in so many cells along each channel. */
  private static final int CELLS = 16;

  private static final int[] CHANNELS = {Swatches.RED, Swatches.GREEN, Swatches.BLUE};

  private DominantColor() {}

  /**
   * Returns {@code #rrggbb}, or null if nothing is visible. It is the mean of the fullest block of
   * 2x2x2 cells: single cells would split a colour that lies on a border between them.
   */
  static @Nullable String of(Swatches picture) {
    int[] blocks = new int[CELLS * CELLS * CELLS];
    int fullest = 0;
    for (int color : picture.argb()) {
      for (int corner = 0; corner < 8; corner++) {
        int block = block(color, corner);
        if (block >= 0) {
          blocks[block] += level(color, Swatches.ALPHA);
          fullest = blocks[block] > blocks[fullest] ? block : fullest;
        }
      }
    }
    if (blocks[fullest] == 0) {
      return null;
    }
    int[] sums = new int[CHANNELS.length];
    for (int color : picture.argb()) {
      if (holds(fullest, color)) {
        for (int c = 0; c < sums.length; c++) {
          sums[c] += level(color, CHANNELS[c]) * level(color, Swatches.ALPHA);
        }
      }
    }
    StringBuilder text = new StringBuilder("#");
    for (int sum : sums) {
      text.append(HexFormat.of().toHexDigits((byte) Math.round((float) sum / blocks[fullest])));
    }
    return text.toString();
  }

  private static boolean holds(int block, int color) {
    for (int corner = 0; corner < 8; corner++) {
      if (block(color, corner) == block) {
        return true;
      }
    }
    return false;
  }

  /** Returns the block that has the colour's cell in this corner, or a negative number. */
  private static int block(int color, int corner) {
    int red = level(color, Swatches.RED) / CELLS - (corner & 1);
    int green = level(color, Swatches.GREEN) / CELLS - (corner >> 1 & 1);
    int blue = level(color, Swatches.BLUE) / CELLS - (corner >> 2);
    return red << 8 | green << 4 | blue;
  }
}
