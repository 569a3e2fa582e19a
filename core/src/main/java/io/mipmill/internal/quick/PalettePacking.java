package io.mipmill.internal.quick;

import static io.mipmill.internal.pixel.SampleType.Indexed.MOST_COLORS;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.Shape;
import java.util.Arrays;
import java.util.List;

/** Indices into a palette, averaged through a table that is filled as pairs are met. */
final class PalettePacking implements Packing {
  private static final int HASH_BITS = 12;
  private static final short UNKNOWN = -1;

  private final Shape pixel;
  private final int[] colors;
  private final byte[] entries;
  private final short[] slots = new short[1 << HASH_BITS];
  private final short[] averages = new short[MOST_COLORS * MOST_COLORS];

  /** Takes colours as 0xAARRGGBB. */
  PalettePacking(List<Integer> palette, Layout layout) {
    this.pixel = new Shape(1, 1, layout, 8);
    this.colors = palette.stream().mapToInt(Integer::intValue).toArray();
    this.entries = row(palette, layout);
    Arrays.fill(slots, UNKNOWN);
    Arrays.fill(averages, UNKNOWN);
    for (int index = 0; index < colors.length; index++) {
      slots[slot(colors[index])] = (short) index;
      averages[index * MOST_COLORS + index] = (short) index;
    }
  }

  /** Returns colours as a stored row. */
  static byte[] row(List<Integer> colors, Layout layout) {
    byte[] row = new byte[colors.size() * layout.channels() + Kernels.SLACK];
    for (int x = 0; x < colors.size(); x++) {
      Pixels.set(row, layout, x, colors.get(x));
    }
    return row;
  }

  byte[] entries() {
    return entries;
  }

  int size() {
    return colors.length;
  }

  @Override
  public Shape stored() {
    return pixel;
  }

  @Override
  public int bytes() {
    return 1;
  }

  @Override
  public void average(byte[] first, byte[] second, byte[] mean, int width, int step) {
    for (int at = 0; at < width * step; at += step) {
      int a = first[at] & 0xff;
      int b = second[at] & 0xff;
      if (averages[a * MOST_COLORS + b] == UNKNOWN) {
        short index = nearest(mean(colors[a], colors[b]));
        averages[a * MOST_COLORS + b] = index;
        averages[b * MOST_COLORS + a] = index;
      }
      mean[at] = (byte) averages[a * MOST_COLORS + b];
    }
  }

  @Override
  public void colors(byte[] indices, int[] argb, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      argb[lane] = colors[indices[lane * Integer.BYTES] & 0xff];
    }
  }

  @Override
  public byte[] pack(byte[] row, byte[] spare, int width) {
    for (int x = 0; x < width; x++) {
      int argb = Pixels.argb(row, pixel, x);
      short index = slots[slot(argb)];
      spare[x] = (byte) (index == UNKNOWN ? nearest(argb) : index);
    }
    return spare;
  }

  @Override
  public byte[] unpack(byte[] row, byte[] spare, int width) {
    int step = pixel.pixelBytes();
    for (int x = 0; x < width; x++) {
      Words.set(spare, x * step, Words.get(entries, (row[x] & 0xff) * step));
    }
    return spare;
  }

  /** Returns the slot that holds a colour's index, or the free one where it would go. */
  private int slot(int argb) {
    int slot = (argb * 0x9e3779b1) >>> (Integer.SIZE - HASH_BITS);
    while (slots[slot] != UNKNOWN && colors[slots[slot]] != argb) {
      slot = (slot + 1) % slots.length;
    }
    return slot;
  }

  private static int mean(int first, int second) {
    byte[] mean = new byte[Long.BYTES];
    Shape rgba = new Shape(1, 1, Layout.RGBA, 8);
    new DirectPacking(rgba)
        .average(row(List.of(first), Layout.RGBA), row(List.of(second), Layout.RGBA), mean, 1);
    // Alpha rounds up: where a palette has only clear and opaque, shapes would else melt away.
    return Pixels.argb(mean, rgba, 0) + ((first ^ second) & 1 << 24);
  }

  /** A colour counts as far as it shows in both, so that a half-hidden one keeps its hue. */
  private short nearest(int argb) {
    int best = 0;
    long least = Long.MAX_VALUE;
    for (int index = 0; index < colors.length; index++) {
      int color = colors[index];
      long shown = Math.min(argb >>> 24, color >>> 24);
      long hue = gap(argb, color, 16) + gap(argb, color, 8) + gap(argb, color, 0);
      long distance = hue * shown + 3 * 255 * gap(argb, color, 24);
      if (distance < least) {
        least = distance;
        best = index;
      }
    }
    return (short) best;
  }

  private static long gap(int first, int second, int shift) {
    long difference = (first >> shift & 0xffL) - (second >> shift & 0xffL);
    return difference * difference;
  }
}
