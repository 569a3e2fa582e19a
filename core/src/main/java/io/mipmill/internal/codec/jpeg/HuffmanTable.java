package io.mipmill.internal.codec.jpeg;

import java.util.Arrays;

/** One Huffman table, as look-ups on the next bits of the data. */
final class HuffmanTable {
  /** The bits that index the first look-up. */
  static final int WINDOW = 11;

  /** The same at the start of a block. All the look-ups together must fit the first-level cache. */
  static final int OPENING_WINDOW = 9;

  static final int LONGEST_CODE = 16;

  /** A step that leads past the end of any block. */
  static final int PAST_END = 64 * BlockGrid.TILE;

  // An entry of pairs() starts with the bits that it uses up, where a shift finds them.
  static final int FIRST_STEP_SHIFT = 6;
  static final int BOTH_STEPS_SHIFT = 16;
  static final int FIRST_VALUE_SHIFT = 32;
  static final int SECOND_VALUE_SHIFT = 48;

  static final int SIXTEEN_ZEROS = 0xF0;

  static final long UNDECIDED = (2L * PAST_END) << BOTH_STEPS_SHIFT;

  private final char[] shortCodes = new char[1 << WINDOW];

  /** By the next 16 bits, from the first code that is longer than the window. */
  private final char[] longCodes;

  private final int firstLongCode;

  /** Takes the sixteen counts and the symbols of a table that is known to be sound. */
  HuffmanTable(byte[] segment, int start) {
    int[] ends = new int[LONGEST_CODE + 1];
    for (int length = 1; length <= LONGEST_CODE; length++) {
      int count = segment[start + length - 1] & 0xFF;
      ends[length] = ends[length - 1] + (count << (LONGEST_CODE - length));
    }
    firstLongCode = ends[WINDOW];
    longCodes = new char[ends[LONGEST_CODE] - firstLongCode];
    int symbol = start + LONGEST_CODE;
    for (int length = 1; length <= LONGEST_CODE; length++) {
      int span = 1 << (LONGEST_CODE - length);
      for (int code = ends[length - 1]; code < ends[length]; code += span) {
        char entry = (char) (length << 8 | (segment[symbol++] & 0xFF));
        if (length <= WINDOW) {
          int unused = LONGEST_CODE - WINDOW;
          Arrays.fill(shortCodes, code >> unused, (code + span) >> unused, entry);
        } else {
          Arrays.fill(longCodes, code - firstLongCode, code - firstLongCode + span, entry);
        }
      }
    }
  }

  /** Returns the length, above the low byte, and the symbol of the code at the top; 0 if none. */
  int decode(long bits) {
    int entry = shortCodes[(int) (bits >>> (Long.SIZE - WINDOW))];
    if (entry != 0) {
      return entry;
    }
    int index = (int) (bits >>> (Long.SIZE - LONGEST_CODE)) - firstLongCode;
    return index < longCodes.length ? longCodes[index] : 0;
  }

  /** Returns the coefficient that the top {@code size} bits stand for. */
  static int value(long bits, int size) {
    int raw = (int) (bits >>> 1 >>> (Long.SIZE - 1 - size));
    return raw + ((int) (~bits >> (Long.SIZE - 1)) & (1 - (1 << size)));
  }

  /**
   * Returns, for each window, the one or two AC coefficients that begin in it: the bits that they
   * use, the steps to their cells, and their values.
   *
   * <p>The last value may reach past the window, since only its first bit decides how the rest is
   * read. It is stored less the number that all the used bits spell, which the decoder adds back. A
   * single coefficient is stored as the second, after a first at the same place. An end of block is
   * a second step of {@link #PAST_END}.
   */
  long[] pairs() {
    long[] pairs = new long[1 << WINDOW];
    for (int window = 0; window < pairs.length; window++) {
      long bits = (long) window << (Long.SIZE - WINDOW);
      int first = decode(bits);
      pairs[window] = pair(bits, WINDOW, first, step(first));
    }
    return pairs;
  }

  /** Returns the same for the start of a block, where the first code is one of the DC table. */
  long[] openings(HuffmanTable dc) {
    long[] pairs = new long[1 << OPENING_WINDOW];
    for (int window = 0; window < pairs.length; window++) {
      long bits = (long) window << (Long.SIZE - OPENING_WINDOW);
      pairs[window] = pair(bits, OPENING_WINDOW, dc.decode(bits), 0);
    }
    return pairs;
  }

  /** Returns the entry for the one DC code at the top. */
  static long opening(long bits, int code) {
    return entry(bits, 0, 0, 0, code, 0);
  }

  private long pair(long bits, int known, int first, int firstStep) {
    if (!isDecided(first, known)) {
      return UNDECIDED;
    }
    if (firstStep == PAST_END) {
      return entry(bits, 0, BlockGrid.TILE, 0, first, PAST_END);
    }
    int used = (first >> 8) + (first & 15);
    int second = decode(bits << used);
    if (!isDecided(second, known - used)) {
      return entry(bits, 0, firstStep, 0, first, 0);
    }
    int value = value(bits << (first >> 8), first & 15);
    return entry(bits, used, firstStep, value, second, step(second));
  }

  private static long entry(
      long bits, int used, int firstStep, int firstValue, int last, int lastStep) {
    int length = used + (last >> 8) + (last & 15);
    long rest = value(bits << (used + (last >> 8)), last & 15) - (bits >>> -length);
    return length
        | (long) (firstStep + lastStep) << BOTH_STEPS_SHIFT
        | (long) firstStep << FIRST_STEP_SHIFT
        | (firstValue & 0xFFFFL) << FIRST_VALUE_SHIFT
        | rest << SECOND_VALUE_SHIFT;
  }

  private static boolean isDecided(int code, int known) {
    return code != 0 && (code >> 8) + Math.min(1, code & 15) <= known;
  }

  /** Returns how far an AC symbol moves on in a tile. */
  static int step(int code) {
    boolean ends = (code & 15) == 0 && (code & 0xFF) != SIXTEEN_ZEROS;
    return ends ? PAST_END : ((code >> 4 & 15) + 1) * BlockGrid.TILE;
  }
}
