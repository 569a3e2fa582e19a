package io.mipmill.internal.pixel;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A source of 8x8 blocks that can also give linear light directly, in bands that are each as far
 * reduced as their detail allows. Either the rows are read or the bands are poured, not both.
 */
public interface BandReader extends RowReader {
  BandLayout layout();

  /**
   * Hands on the whole picture from the top.
   *
   * @param curves the light of each stored level for red or grey, green and blue; null for sRGB
   */
  void pour(float @Nullable [][] curves, Sink sink);

  /** Takes the bands. */
  @FunctionalInterface
  interface Sink {
    /**
     * Takes at most 8 rows, which cover whole blocks and are lent for this call.
     *
     * @param eighths the samples along a block's side: 2, 4 or 8
     * @param top the first row's place in a picture that had this scale throughout
     */
    void accept(int eighths, int top, float[][] rows, int count);

    /**
     * Returns what takes the mean stored luma of each block, a row of blocks at a time. Irregular
     * data ends these rows early.
     */
    default Optional<Consumer<byte[]>> blockLuma() {
      return Optional.empty();
    }
  }
}
