package io.mipmill.internal.codec.jpeg2000;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.jpeg2000.Codestream.Component;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** JPEG 2000 data within a file of another format, which says what the samples mean. */
public final class EmbeddedCodestream implements AutoCloseable {
  private final Codestream codestream;
  private final List<Component> components;
  private final TileBands bands;

  public EmbeddedCodestream(Input input) {
    Jpeg2000.requireLibrary();
    this.codestream = Faults.parsing(Format.JPEG2000, () -> new Jp2Boxes(input).codestream());
    this.components = codestream.components();
    this.bands =
        new TileBands(codestream, IntStream.range(0, components.size()).boxed().toList(), 0);
  }

  public int width() {
    return codestream.area().width;
  }

  public int height() {
    return codestream.area().height;
  }

  /** Whether a pixel has so many samples, none of more than so many bits. */
  public boolean fits(int samples, int bits) {
    return components.size() == samples && components.stream().allMatch(c -> c.bits() <= bits);
  }

  public long memory(int bits) {
    return bands.memory(components.size() * bits / 8);
  }

  /** Whether the codestream declares a colour transform, which OpenJPEG undoes by itself. */
  public boolean transformsColors() {
    return codestream.transformsColors();
  }

  /**
   * Returns what fills one row after another with the values as stored, big-endian in 8 or 16 bits.
   *
   * @param statedYcc whether three decoded components are luma and chroma, as they are anyway if
   *     they are subsampled
   */
  public Consumer<byte[]> rows(int bits, boolean statedYcc) {
    codestream.checkWhole();
    int count = components.size();
    boolean ycc =
        count == 3 && (statedYcc || components.get(1).stepX() > components.get(0).stepX());
    int max = (1 << Math.min(bits, components.get(0).bits())) - 1;
    return bands.lines(
        codestream.area(),
        count * bits / 8,
        (samples, width, row) -> {
          if (ycc) {
            ComponentMeaning.yccToRgb(samples, width, count, max);
          }
          for (int i = 0, at = 0; i < width * count; i++) {
            if (bits == 16) {
              row[at++] = (byte) (samples[i] >> 8);
            }
            row[at++] = (byte) samples[i];
          }
        });
  }

  @Override
  public void close() {
    bands.close();
  }
}
