package io.mipmill.internal.pixel;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a file holds its pixels. Rows are always handed on expanded to 8 or 16 bits a sample. */
public sealed interface SampleType {
  /** Returns the form for a picture that also has this 0xAARRGGBB colour in it. */
  default SampleType holding(int argb) {
    return this;
  }

  /** Forms that need no table. */
  enum Plain implements SampleType {
    DIRECT,
    /** One bit a pixel, black and white. */
    BILEVEL,
    /** Five, six and five bits, which are the top bits of the expanded samples. */
    RGB565
  }

  /**
   * At most 256 colours, each as 0xAARRGGBB.
   *
   * @param indices one for each pixel, where the colours alone would not say which entry is meant
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Indexed(List<Integer> palette, byte @Nullable [] indices) implements SampleType {
    public static final int MOST_COLORS = 256;

    public Indexed {
      palette = List.copyOf(palette);
    }

    public Indexed(List<Integer> palette) {
      this(palette, null);
    }

    @Override
    public SampleType holding(int argb) {
      if (palette.stream().anyMatch(color -> color == argb || (color | argb) >>> 24 == 0)) {
        return this;
      }
      return palette.size() < MOST_COLORS
          ? new Indexed(Stream.concat(palette.stream(), Stream.of(argb)).toList())
          : Plain.DIRECT;
    }
  }
}
