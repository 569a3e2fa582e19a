package io.mipmill.internal.codec.sample;

import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.color.ColorSamples;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleRange;
import io.mipmill.internal.pixel.SampleRange.Between;
import io.mipmill.internal.pixel.Shape;
import java.util.function.Consumer;

/** Applies {@code --range} to rows of unsigned samples that fill 8 or 16 bits. */
public final class RangedRows {
  private RangedRows() {}

  /**
   * Returns the rows in a range that is asked for, or else as they are.
   *
   * @param storedMax the value in the file that is white in these rows
   */
  public static RowReader of(RowReader rows, int storedMax, DecodeContext context) {
    if (context.range() instanceof Between range) {
      return new Stretched(rows, range, storedMax);
    }
    return watched(rows, storedMax, context);
  }

  /** Returns the rows as they are, with a warning after the last if 16 bits were hardly used. */
  public static RowReader watched(RowReader rows, int storedMax, DecodeContext context) {
    return watched(rows, storedMax, Double.NaN, context);
  }

  /** The same, where one value marks a gap and says nothing of brightness. */
  public static RowReader watched(
      RowReader rows, int storedMax, double noData, DecodeContext context) {
    return context.range() == SampleRange.Rule.AUTO
            && storedMax == ColorSamples.FULL
            && !context.labels()
        ? new Watched(rows, noData, context.warnings())
        : rows;
  }

  private record Stretched(RowReader rows, Between range, int storedMax) implements RowReader {
    @Override
    public Shape shape() {
      return rows.shape();
    }

    @Override
    public void read(byte[] row) {
      rows.read(row);
      Shape shape = shape();
      int channels = shape.layout().channels();
      for (int at = 0; at < shape.width() * channels; at += channels) {
        for (int i = at; i < at + shape.layout().colors(); i++) {
          int stored =
              Bits.rescale(ColorSamples.get(row, i, shape.depth()), ColorSamples.FULL, storedMax);
          ColorSamples.set(row, i, shape.depth(), ColorSamples.quantize(range.fraction(stored)));
        }
      }
    }
  }

  private static final class Watched implements RowReader {
    /** A sensor of 14 bits stays at or below this. */
    private static final int DARK = (1 << 14) - 1;

    private final RowReader rows;
    private final double noData;
    private final Consumer<String> warnings;

    /** A thousandth of the samples may be hot pixels. */
    private long brightAllowed;

    private int brightest;
    private int y;

    Watched(RowReader rows, double noData, Consumer<String> warnings) {
      this.noData = noData;
      this.rows = rows;
      this.warnings = warnings;
      this.brightAllowed = rows.shape().pixels() * rows.shape().layout().colors() / 1000;
    }

    @Override
    public Shape shape() {
      return rows.shape();
    }

    @Override
    public void read(byte[] row) {
      rows.read(row);
      Shape shape = shape();
      int channels = shape.layout().channels();
      for (int at = 0; brightAllowed >= 0 && at < shape.width() * channels; at += channels) {
        for (int i = at; i < at + shape.layout().colors(); i++) {
          int sample = ColorSamples.get(row, i, 16);
          if (sample == noData) {
            continue;
          }
          brightAllowed -= sample > DARK ? 1 : 0;
          brightest = sample > DARK ? brightest : Math.max(brightest, sample);
        }
      }
      if (++y == shape.height() && brightAllowed >= 0 && brightest > 0) {
        warnings.accept(
            "the picture is dark, since its 16-bit samples hardly pass %s; try --range 0..%s"
                .formatted(brightest, brightest));
      }
    }
  }
}
