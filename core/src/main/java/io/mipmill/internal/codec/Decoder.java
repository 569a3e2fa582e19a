package io.mipmill.internal.codec;

import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.RowReader;

/**
 * One opened source. Opening reads the header and allocates nothing in proportion to the pixels.
 * Faults are thrown as {@code ImageException}.
 */
public interface Decoder extends AutoCloseable {
  /** The scale of a decode that reduces nothing. */
  int FULL_SCALE = 8;

  Header header();

  default Metadata metadata() {
    return Metadata.NONE;
  }

  /**
   * Returns a scale for {@link #rows} that is true to the picture, when no output is larger than
   * this share of the source's side. It is asked only where every size allows shortcuts.
   */
  default int eighthsFor(double largestScale) {
    return FULL_SCALE;
  }

  /** Returns the most heap and native bytes that {@link #rows} holds at this scale. */
  long memory(int eighths);

  /**
   * Starts the one decode. A side of n pixels comes as ceil(n * eighths / 8), each covering 8 /
   * eighths source pixels from the top left, so the last may reach past the picture.
   */
  RowReader rows(int eighths);

  /**
   * Starts the one decode, at full scale, for outputs that all allow shortcuts. The result may be a
   * {@link io.mipmill.internal.pixel.BandReader}.
   */
  default RowReader rows(Reduction reduction) {
    return rows(FULL_SCALE);
  }

  @Override
  default void close() {}
}
