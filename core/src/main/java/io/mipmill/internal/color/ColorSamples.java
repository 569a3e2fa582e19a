package io.mipmill.internal.color;

/** Reads and writes the samples of a row of either depth as 16-bit values. */
public final class ColorSamples {
  public static final int FULL = 0xFFFF;

  private ColorSamples() {}

  public static int get(byte[] row, int index, int depth) {
    return depth == 8
        ? (row[index] & 0xFF) * 257
        : (row[2 * index] & 0xFF) << 8 | (row[2 * index + 1] & 0xFF);
  }

  public static void set(byte[] row, int index, int depth, int value) {
    if (depth == 8) {
      row[index] = (byte) ((value + 128) / 257);
    } else {
      row[2 * index] = (byte) (value >> 8);
      row[2 * index + 1] = (byte) value;
    }
  }

  /** Rounds a value from 0 to 1, clipping any other. */
  public static int quantize(double value) {
    return (int) (Math.max(0, Math.min(1, value)) * FULL + 0.5);
  }
}
