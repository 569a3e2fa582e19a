package io.mipmill.internal.codec.png;

import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Deflates the rows of a picture without a palette, filtered if a trial shows that it pays. */
final class DirectRows {
  private static final int TRIAL_BANDS = 4;
  private static final int BAND_ROWS = 6;

  /** The deflate level at each effort. */
  private static final int[] LEVELS = {1, 2, 4, 6, 6, 7, 7, 9, 10, 12};

  private static final int MOST_LEVEL_STREAMING = 9;
  private static final int LEAST_EFFORT_BY_ROW = 4;
  private static final int LEAST_EFFORT_WITHOUT_TRIAL = 6;

  private enum Filtering {
    NONE,
    UP,
    /** For each row, the filter that leaves the smallest differences. */
    BY_ROW
  }

  private final byte[] samples;
  private final int length;
  private final int height;
  private final int pixelBytes;
  private final Scratch scratch;

  private DirectRows(Picture picture, Scratch scratch) {
    this.samples = picture.samples();
    this.length = picture.shape().rowBytes();
    this.height = picture.shape().height();
    this.pixelBytes = picture.shape().pixelBytes();
    this.scratch = scratch;
  }

  /**
   * Photographs shrink by a third as differences from the row above, and then gain nothing from a
   * thorough search for matches. Text and drawings are smaller unfiltered, and do gain from it.
   */
  static byte[] deflate(Picture picture, OptionalInt effort, Scratch scratch) {
    DirectRows rows = new DirectRows(picture, scratch);
    if (effort.orElse(0) >= LEAST_EFFORT_WITHOUT_TRIAL) {
      return rows.smallest(level(effort.getAsInt(), rows.height, 1 + rows.length));
    }
    Filtering filtering = effort.orElse(0) >= LEAST_EFFORT_BY_ROW ? Filtering.BY_ROW : Filtering.UP;
    double filtered = rows.trial(filtering);
    boolean filters = filtered < 0.9 * rows.trial(Filtering.NONE);
    int usual = filters && filtered > 0.2 ? Zlib.FAST : Zlib.THOROUGH;
    return rows.whole(
        filters ? filtering : Filtering.NONE,
        effort.isPresent() ? level(effort.getAsInt(), rows.height, 1 + rows.length) : usual,
        scratch);
  }

  /** Returns the deflate level for so many rows at an effort. */
  static int level(int effort, int count, int rowBytes) {
    return Zlib.takesWhole((long) count * rowBytes)
        ? LEVELS[effort]
        : Math.min(LEVELS[effort], MOST_LEVEL_STREAMING);
  }

  private byte[] smallest(int level) {
    return Stream.of(Filtering.values())
        .map(filtering -> whole(filtering, level, new Scratch()))
        .min(Comparator.comparingInt(data -> data.length))
        .orElseThrow();
  }

  private byte[] whole(Filtering filtering, int level, Scratch arrays) {
    return Zlib.deflate(
        (y, into, offset) -> fill(y, filtering, into, offset), height, 1 + length, level, arrays);
  }

  /** Returns the fraction that a few evenly spread bands shrink to. */
  private double trial(Filtering filtering) {
    int count = Math.min(height, TRIAL_BANDS * BAND_ROWS);
    int gap = (height - count) / (TRIAL_BANDS + 1);
    Zlib.Rows bands =
        (i, into, offset) -> fill(i + (1 + i / BAND_ROWS) * gap, filtering, into, offset);
    return Zlib.deflate(bands, count, 1 + length, Zlib.FAST, scratch).length
        / (count * (1.0 + length));
  }

  private void fill(int y, Filtering filtering, byte[] into, int offset) {
    int row = y * length;
    if (y == 0 || filtering == Filtering.NONE) {
      into[offset] = RowFilters.NONE;
      System.arraycopy(samples, row, into, offset + 1, length);
    } else if (filtering == Filtering.UP) {
      into[offset] = RowFilters.UP;
      for (int i = 0; i < length; i++) {
        into[offset + 1 + i] = (byte) (samples[row + i] - samples[row - length + i]);
      }
    } else {
      int best = RowFilters.SUB;
      long least = Long.MAX_VALUE;
      for (int filter = RowFilters.SUB; filter <= RowFilters.PAETH; filter++) {
        long sum = apply(filter, row, into, offset);
        best = sum < least ? filter : best;
        least = Math.min(least, sum);
      }
      if (best != RowFilters.PAETH) {
        apply(best, row, into, offset);
      }
    }
  }

  /** Filters a row that is not the first, and returns the sum of the differences' magnitudes. */
  private long apply(int filter, int row, byte[] into, int offset) {
    into[offset] = (byte) filter;
    long sum = 0;
    for (int i = 0; i < length; i++) {
      int left = i < pixelBytes ? 0 : samples[row + i - pixelBytes] & 0xff;
      int up = samples[row - length + i] & 0xff;
      int corner = i < pixelBytes ? 0 : samples[row - length + i - pixelBytes] & 0xff;
      int predicted =
          switch (filter) {
            case RowFilters.SUB -> left;
            case RowFilters.UP -> up;
            case RowFilters.AVERAGE -> (left + up) >> 1;
            default -> RowFilters.paeth(left, up, corner);
          };
      byte difference = (byte) (samples[row + i] - predicted);
      into[offset + 1 + i] = difference;
      sum += Math.abs(difference);
    }
    return sum;
  }
}
