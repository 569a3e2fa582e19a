package io.mipmill.internal.codec;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import java.util.List;
import java.util.Set;

/**
 * What an output format holds. Its extension is the first of {@link Format#extensions}.
 *
 * @param name as people write it, such as {@code WebP}
 * @param depths the bits that a sample may have, ascending
 * @param defaultQuality {@link #NO_LOSS} if it always writes the picture exactly
 */
public record FormatTraits(
    Format format,
    String name,
    String mediaType,
    int longestSide,
    List<Integer> depths,
    int defaultQuality,
    Set<Trait> others) {

  public static final int NO_LOSS = 0;
  public static final int ANY_SIDE = Integer.MAX_VALUE;

  /** What a format either has or lacks. */
  public enum Trait {
    ALPHA,
    PALETTE,
    FRAMES,
    /** It is lossy unless {@code lossless} is asked. */
    LOSSLESS_MODE,
    EFFORT,
    PROGRESSIVE,
    /** Colour can be stored at 4:2:0 or at 4:4:4. */
    CHROMA,
    SHOWN_BY_BROWSERS,
    /** With {@code format=auto}, a source of this format keeps it. */
    KEPT_BY_AUTO
  }

  public boolean has(Trait trait) {
    return others.contains(trait);
  }

  /** Whether a quality applies, given whether {@code lossless} is asked. */
  public boolean isLossy(boolean lossless) {
    return defaultQuality != NO_LOSS && !(lossless && has(Trait.LOSSLESS_MODE));
  }

  /** Returns the least depth that holds so many bits, or else the greatest. */
  public int depth(int asked) {
    return depths.stream()
        .filter(depth -> depth >= asked)
        .findFirst()
        .orElse(depths.get(depths.size() - 1));
  }

  public void checkSides(long width, long height) {
    if (Math.max(width, height) > longestSide) {
      throw new ImageException(
          Reason.TOO_LARGE,
          "%s holds %s pixels a side at most, not %sx%s; write PNG or TIFF"
              .formatted(name, longestSide, width, height));
    }
  }
}
