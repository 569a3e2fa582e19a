package io.mipmill.internal.codec;

import io.mipmill.core.result.Format;
import io.mipmill.internal.metadata.Metadata;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * How to write a picture, which is already in a form that the format holds.
 *
 * @param quality 1 to 100, for lossy formats
 * @param depth the bits of a stored sample, where the format has a depth that pictures lack
 * @param effort 0 (quickest) to 9 (smallest), unless the format's own default holds
 * @param fullChroma whether colour is stored for every pixel (4:4:4), not for every four (4:2:0)
 * @param profile an ICC profile to embed
 */
@SuppressWarnings("ArrayRecordComponent")
public record Encoding(
    Format format,
    int quality,
    boolean lossless,
    int depth,
    OptionalInt effort,
    boolean progressive,
    boolean fullChroma,
    byte @Nullable [] profile,
    Metadata metadata) {

  /** With the default effort, in one scan, colour at 4:2:0. */
  public Encoding(
      Format format, int quality, boolean lossless, byte @Nullable [] profile, Metadata metadata) {
    this(format, quality, lossless, 8, OptionalInt.empty(), false, false, profile, metadata);
  }

  public Encoding withQuality(int other) {
    return new Encoding(
        format, other, lossless, depth, effort, progressive, fullChroma, profile, metadata);
  }
}
