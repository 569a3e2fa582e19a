package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.Pixels;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Reduction;
import io.mipmill.internal.pixel.BandReader;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** What {@code .ci/check-jpeg-fuzz} has Jazzer run. */
public final class JpegFuzzTarget {
  /** Larger pictures find nothing new, and slow the search down. */
  private static final long MOST_PIXELS = 40_000;

  private static final Scratch SCRATCH = new Scratch();

  private JpegFuzzTarget() {}

  /** Writes the files to start from into a folder. */
  public static void main(String[] args) throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 16; i++) {
      int channels = i % 8 == 0 ? 1 : 3;
      Pixels picture =
          Pixels.of(66, 64, channels, (x, y, c) -> x + y + (y > 55 ? random.nextInt(99) : c));
      JpegRecipe recipe =
          new JpegRecipe(1 + i % 2, 1 + i / 2 % 2, 30 + 4 * i, i % 3 * 2, i > 7, i == 15);
      Files.write(Path.of(args[0], i + ".jpg"), recipe.write(picture));
    }
  }

  public static void fuzzerTestOneInput(byte[] file) {
    bothPathsAgree(file);
  }

  /**
   * Throws unless the bands cover the whole picture or fail with a reason, with the same reason and
   * warnings as libjpeg's rows. Returns whether there was a picture.
   */
  static boolean bothPathsAgree(byte[] file) {
    String reduced = outcome(file, JpegFuzzTarget::readBands);
    String exact = outcome(file, decoder -> readRows(decoder.rows(Decoder.FULL_SCALE)));
    if (!reduced.equals(exact)) {
      throw new AssertionError("bands: " + reduced + "; rows: " + exact);
    }
    return exact.startsWith("[");
  }

  private static String outcome(byte[] file, Consumer<Decoder> read) {
    Set<String> warnings = new TreeSet<>();
    try (Decoder decoder = Jpeg.open(Input.of(file), new DecodeContext(SCRATCH, warnings::add))) {
      if (decoder.header().shape().pixels() <= MOST_PIXELS) {
        read.accept(decoder);
      }
      return warnings.toString();
    } catch (ImageException e) {
      return e.reason().toString();
    } finally {
      SCRATCH.reclaim();
    }
  }

  private static void readBands(Decoder decoder) {
    RowReader rows = decoder.rows(new Reduction(8, 1));
    if (!(rows instanceof BandReader bands)) {
      readRows(rows);
      return;
    }
    int[] covered = {0};
    bands.pour(
        null,
        (eighths, top, batch, count) -> {
          if (top * Decoder.FULL_SCALE / eighths != covered[0]) {
            throw new AssertionError("a band is missing at row " + covered[0]);
          }
          covered[0] += count * Decoder.FULL_SCALE / eighths;
        });
    if (covered[0] < rows.shape().height()) {
      throw new AssertionError("the bands end at row " + covered[0]);
    }
  }

  private static void readRows(RowReader rows) {
    byte[] row = new byte[rows.shape().rowBytes()];
    for (int y = 0; y < rows.shape().height(); y++) {
      rows.read(row);
    }
  }
}
