package io.mipmill.internal.codec.sample;

import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a file's samples mean, and how they become the rows that a decoder hands on. */
public sealed interface Interpretation permits ColorChannels, ColorTable {
  Shape shape(int width, int height);

  SampleType storage();

  /** Returns what the rows mean when the file has this profile. */
  default SourceColor color(byte @Nullable [] profile, Consumer<String> warnings) {
    return Profiles.read(profile, shape(1, 1).layout(), warnings);
  }

  /** Converts {@code width} pixels. The samples may be overwritten. */
  void toRow(int[] samples, int width, byte[] row);
}
