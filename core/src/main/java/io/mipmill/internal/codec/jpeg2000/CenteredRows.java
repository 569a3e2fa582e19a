package io.mipmill.internal.codec.jpeg2000;

import io.mipmill.internal.color.ColorSamples;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.util.Arrays;

/**
 * Moves the samples of a reduced decode to the centres of the pixels that they stand for. The
 * wavelet leaves each on the first of them, which would shift the picture by almost half a sample.
 */
final class CenteredRows implements RowReader {
  private static final int LOBES = 3;
  private static final int TAPS = 2 * LOBES;

  /**
   * Lanczos weights for one offset, and where their first lies from the sample of the same index.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Taps(int first, float[] weights) {
    static Taps of(int origin, int halvings) {
      double step = 1 << halvings;
      double offset = (origin + (step - 1) / 2) / step - Math.ceil(origin / step);
      int first = (int) Math.floor(offset) - LOBES + 1;
      double[] lanczos = new double[TAPS];
      Arrays.setAll(lanczos, i -> sinc(first + i - offset) * sinc((first + i - offset) / LOBES));
      double sum = Arrays.stream(lanczos).sum();
      float[] weights = new float[TAPS];
      for (int i = 0; i < TAPS; i++) {
        weights[i] = (float) (lanczos[i] / sum);
      }
      return new Taps(first, weights);
    }

    private static double sinc(double x) {
      return x == 0 ? 1 : StrictMath.sin(Math.PI * x) / (Math.PI * x);
    }
  }

  private final RowReader source;
  private final Shape shape;
  private final Taps across;
  private final Taps down;
  private final byte[] stored;
  private final float[] padded;
  private final float[][] recent;
  private final float[] sum;
  private int fetched;
  private int y;

  /** Takes the rows of a region of the grid, as OpenJPEG gives them after so many halvings. */
  CenteredRows(RowReader source, Rectangle region, int halvings) {
    this.source = source;
    Rectangle size = TileDecoder.reduced(new Rectangle(region.width, region.height), halvings);
    this.shape = source.shape().withSize(size.width, size.height);
    this.across = Taps.of(region.x, halvings);
    this.down = Taps.of(region.y, halvings);
    int channels = shape.layout().channels();
    this.stored = new byte[source.shape().rowBytes()];
    this.padded = new float[(size.width + TAPS) * channels];
    this.recent = new float[TAPS][size.width * channels];
    this.sum = new float[size.width * channels];
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public void read(byte[] row) {
    Arrays.fill(sum, 0.5f);
    for (int tap = 0; tap < TAPS; tap++) {
      int line = Math.max(0, Math.min(source.shape().height() - 1, y + down.first + tap));
      while (fetched <= line) {
        fetch(recent[fetched++ % TAPS]);
      }
      add(recent[line % TAPS], 0, down.weights[tap], sum);
    }
    for (int i = 0; i < sum.length; i++) {
      ColorSamples.set(
          row, i, shape.depth(), Math.max(0, Math.min(ColorSamples.FULL, (int) sum[i])));
    }
    y++;
  }

  private void fetch(float[] into) {
    source.read(stored);
    int channels = shape.layout().channels();
    int last = source.shape().width() - 1;
    for (int x = 0, at = 0; at < padded.length; x++) {
      int from = Math.max(0, Math.min(last, x + across.first)) * channels;
      for (int c = 0; c < channels; c++) {
        padded[at++] = ColorSamples.get(stored, from + c, shape.depth());
      }
    }
    Arrays.fill(into, 0);
    for (int tap = 0; tap < TAPS; tap++) {
      add(padded, tap * channels, across.weights[tap], into);
    }
  }

  private static void add(float[] from, int offset, float weight, float[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] += weight * from[offset + i];
    }
  }
}
