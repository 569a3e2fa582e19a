package io.mipmill.internal.codec.sample;

import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Samples that are the colour channels of a model, then alpha if there is any, then extra channels
 * that are dropped.
 *
 * @param inverted whether the colours are stored the other way round, as grey with 0 for white
 * @param stride the samples in one pixel
 * @param depth 8 or 16: samples run from 0 to 255 or to 65535
 */
public record ColorChannels(Model model, boolean inverted, Alpha alpha, int stride, int depth)
    implements Interpretation {
  /** Whether the first sample after the colours is alpha, and if they are multiplied by it. */
  public enum Alpha {
    NONE,
    STRAIGHT,
    PREMULTIPLIED
  }

  /** Returns the warning for a picture of which only the first bands are used. */
  public static String dropped(int count, int used) {
    return "the picture has %s bands; those after band %s are dropped".formatted(count, used);
  }

  @Override
  public Shape shape(int width, int height) {
    return new Shape(width, height, Layout.of(model.channels() > 1, alpha != Alpha.NONE), depth);
  }

  @Override
  public SampleType storage() {
    return SampleType.Plain.DIRECT;
  }

  @Override
  public SourceColor color(byte @Nullable [] profile, Consumer<String> warnings) {
    return model.color(profile, shape(1, 1).layout(), warnings);
  }

  /** Whether {@link #toRow} would store every sample as it is. */
  public boolean isIdentity() {
    return model.toSrgb() == null && !inverted && alpha != Alpha.PREMULTIPLIED && stride == kept();
  }

  private int kept() {
    return model.channels() + (alpha == Alpha.NONE ? 0 : 1);
  }

  @Override
  public void toRow(int[] samples, int width, byte[] row) {
    if (alpha == Alpha.PREMULTIPLIED) {
      divideByAlpha(samples, width);
    }
    Model.Conversion conversion = model.toSrgb();
    if (conversion == null) {
      pack(samples, width, row);
    } else {
      byte[] stored = new byte[width * kept() * (depth / 8)];
      pack(samples, width, stored);
      conversion.convert(stored, row, shape(width, 1));
    }
  }

  private void pack(int[] samples, int width, byte[] row) {
    int step = kept() * depth / 8;
    for (int channel = 0; channel < kept(); channel++) {
      int flip = inverted && channel < model.channels() ? -1 : 0;
      for (int x = 0; x < width; x++) {
        int sample = samples[x * stride + channel] ^ flip;
        if (depth == 8) {
          row[x * step + channel] = (byte) sample;
        } else {
          row[x * step + 2 * channel] = (byte) (sample >> 8);
          row[x * step + 2 * channel + 1] = (byte) sample;
        }
      }
    }
  }

  private void divideByAlpha(int[] samples, int width) {
    int max = (1 << depth) - 1;
    int colors = model.channels();
    for (int at = 0; at < width * stride; at += stride) {
      int opacity = samples[at + colors];
      if (opacity > 0 && opacity < max) {
        for (int i = at; i < at + colors; i++) {
          samples[i] = Bits.rescale(samples[i], opacity, max);
        }
      }
    }
  }
}
