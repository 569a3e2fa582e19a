package io.mipmill.internal.codec.sample;

import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Samples that are indices into a table. The rows have only the channels that the table needs. */
public final class ColorTable implements Interpretation {
  /** Gives each index as the grey of that value. */
  public static final ColorTable INDICES =
      of(IntStream.range(0, 256).map(index -> 0xff000000 | 0x010101 * index).toArray());

  private static final int BLACK = 0xff000000;
  private static final int WHITE = 0xffffffff;

  private final int[] colors;
  private final Layout layout;
  private final boolean alphaSample;

  private ColorTable(int[] colors, Layout layout, boolean alphaSample) {
    this.colors = colors;
    this.layout = layout;
    this.alphaSample = alphaSample;
  }

  /** Takes colours as 0xAARRGGBB. */
  public static ColorTable of(int[] colors) {
    boolean color = false;
    boolean alpha = false;
    for (int argb : colors) {
      color |= (argb & 0xffffff) != (argb & 0xff) * 0x010101;
      alpha |= argb >>> 24 != 0xff;
    }
    return new ColorTable(colors, Layout.of(color, alpha), false);
  }

  /** Returns this palette with RGB rows even if it is grey, as an RGB profile needs. */
  public ColorTable inColor() {
    return new ColorTable(colors, Layout.of(true, layout.hasAlpha()), alphaSample);
  }

  /** Returns this palette for pixels of two samples: an index, then 8 bits of alpha. */
  public ColorTable withAlphaSample() {
    return new ColorTable(colors, Layout.of(layout.hasColor(), true), true);
  }

  public boolean isBlackAndWhite() {
    return colors.length == 2
        && Math.min(colors[0], colors[1]) == BLACK
        && Math.max(colors[0], colors[1]) == WHITE;
  }

  @Override
  public Shape shape(int width, int height) {
    return new Shape(width, height, layout, 8);
  }

  @Override
  public SampleType storage() {
    return alphaSample || colors.length > 256
        ? SampleType.Plain.DIRECT
        : new SampleType.Indexed(Arrays.stream(colors).boxed().toList());
  }

  @Override
  public void toRow(int[] samples, int width, byte[] row) {
    boolean color = layout.hasColor();
    boolean alpha = layout.hasAlpha();
    int from = 0;
    int to = 0;
    for (int x = 0; x < width; x++) {
      int index = samples[from++];
      // A stray index must still give a colour of the palette, which SampleType.Indexed promises.
      int argb = colors[index < colors.length ? index : 0];
      if (color) {
        row[to++] = (byte) (argb >> 16);
        row[to++] = (byte) (argb >> 8);
      }
      row[to++] = (byte) argb;
      if (alpha) {
        row[to++] = (byte) (alphaSample ? samples[from++] : argb >> 24);
      }
    }
  }
}
