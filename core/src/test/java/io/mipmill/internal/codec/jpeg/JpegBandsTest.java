package io.mipmill.internal.codec.jpeg;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Pixels;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Reduction;
import io.mipmill.internal.color.Curve;
import io.mipmill.internal.kernel.BlockKernels;
import io.mipmill.internal.kernel.KernelChoice;
import io.mipmill.internal.kernel.PortableBlockKernels;
import io.mipmill.internal.pixel.BandLayout;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The decoder of blocks, with libjpeg-turbo as the oracle. */
@EnabledOnOs(OS.LINUX)
class JpegBandsTest {
  private record Row(int eighths, int y, float[] light) {}

  @Test
  void theCoefficientsAreThoseOfLibjpeg() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      int grain = 1 << random.nextInt(9);
      int channels = seed % 5 == 0 ? 1 : 3;
      Pixels picture =
          Pixels.of(
              1 + random.nextInt(600),
              1 + random.nextInt(60),
              channels,
              (x, y, c) -> (x * (c + 1) / 3 + random.nextInt(grain)) & 0xFF);
      JpegRecipe recipe =
          new JpegRecipe(
              channels == 1 ? 1 : 1 + random.nextInt(2),
              channels == 1 ? 1 : 1 + random.nextInt(2),
              Math.min(100, 5 + random.nextInt(130)),
              random.nextInt(2) * random.nextInt(20),
              random.nextBoolean(),
              false);
      // libjpeg keeps the coefficients only of a file of several scans.
      assertSameCoefficients(
          recipe.write(picture), recipe.inScans().write(picture), recipe.toString());
    }
  }

  private static void assertSameCoefficients(byte[] file, byte[] inScans, String name) {
    Input input = Input.of(file);
    Preamble preamble = Preamble.read(input);
    BlockGrid grid = BlockGrid.of(preamble.frame());
    Coefficients ours = huffman(input);
    CoefficientBand made = new CoefficientBand(grid, new Scratch());
    CoefficientBand expected = new CoefficientBand(grid, new Scratch());
    Input other = Input.of(inScans);
    Damage damage = new Damage(input, preamble.frame(), () -> false);
    try (Coefficients theirs = new TurboCoefficients(other, Preamble.read(other), damage)) {
      assertThat(ours.steps(0)).isEqualTo(theirs.steps(0));
      for (int y = 0; y < grid.bands(); y++) {
        assertThat(ours.read(made) && theirs.read(expected)).as(name).isTrue();
        assertThat(Arrays.mismatch(made.values, expected.values)).as(name).isEqualTo(-1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "3, 1, 1", "3, 2, 1", "3, 1, 2", "3, 2, 2"})
  void bandsAtFullScaleAreLibjpegsPixelsButForRounding(int channels, int across, int down) {
    Random random = new Random(1);
    byte[] file =
        JpegRecipe.at(across, down)
            .write(Pixels.of(288, 48, channels, (x, y, c) -> random.nextInt(256)));
    List<Row> rows = bands(file, new PortableBlockKernels(), 3);
    assertThat(rows).hasSize(48).allMatch(row -> row.eighths == Decoder.FULL_SCALE);
    BandLayout layout = BlockGrid.of(Preamble.read(Input.of(file)).frame()).layout();
    int[] positions = layout.positions(Decoder.FULL_SCALE, new Scratch());
    double sum = 0;
    double worst = 0;
    try (Decoder decoder = Jpeg.open(Input.of(file), new DecodeContext(new Scratch(), any -> {}))) {
      RowReader oracle = decoder.rows(Decoder.FULL_SCALE);
      byte[] stored = new byte[288 * channels];
      for (Row row : rows) {
        oracle.read(stored);
        for (int i = 0; i < stored.length; i++) {
          int at = positions[i / channels] + i % channels * layout.channelStep(Decoder.FULL_SCALE);
          double error = Math.abs(255 * Curve.SRGB.toStored(row.light[at]) - (stored[i] & 0xFF));
          sum += error;
          worst = Math.max(worst, error);
        }
      }
    }
    assertThat(worst).isLessThan(4.5);
    assertThat(sum / (288 * 48 * channels)).isLessThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "3, 1, 1", "3, 2, 1", "3, 1, 2", "3, 2, 2"})
  void vectorAndPortableGiveTheSameLightAtTheScaleThatEachBandsDetailNeeds(
      int channels, int across, int down) {
    Random random = new Random(2);
    Pixels picture =
        Pixels.of(
            270,
            144,
            channels,
            (x, y, c) ->
                switch (y / 48) {
                  case 0 -> 60 + x / 4 + 9 * c;
                  case 1 -> (int) (128 + 45 * Math.cos((2 * x + 1) * Math.PI / 8));
                  default -> random.nextInt(256);
                });
    byte[] file = JpegRecipe.at(across, down).write(picture);
    List<Row> portable = bands(file, new PortableBlockKernels(), 12);
    assertThat(portable.stream().map(Row::eighths).distinct()).containsExactly(2, 4, 8);
    List<Row> vector = bands(file, KernelChoice.LOADED.blocks(), 12);
    assertThat(vector).hasSameSizeAs(portable);
    for (int i = 0; i < vector.size(); i++) {
      assertThat(Arrays.mismatch(vector.get(i).light, portable.get(i).light)).isEqualTo(-1);
    }
  }

  @Test
  void aDamagedFileEndsAsItDoesWithoutShortcuts() {
    Random random = new Random(3);
    Pixels picture = Pixels.of(100, 70, 3, (x, y, c) -> x + y + random.nextInt(1 + y));
    int failures = 0;
    for (int restarts : new int[] {0, 3}) {
      byte[] sound = new JpegRecipe(2, 2, 80, restarts, false, false).write(picture);
      for (int round = 0; round < 400; round++) {
        byte[] file = Arrays.copyOf(sound, sound.length - random.nextInt(2) * random.nextInt(90));
        file[2 + random.nextInt(file.length - 2)] =
            (byte) (round % 4 == 0 ? 0xFF : random.nextInt());
        failures += JpegFuzzTarget.bothPathsAgree(file) ? 0 : 1;
      }
    }
    assertThat(failures).isBetween(200, 750);
  }

  /** A header that passes for plain is not trapped, so libjpeg's refusal would end this JVM. */
  @Test
  void libjpegAcceptsEveryHeaderThatPassesForPlain() {
    byte[] sound =
        new JpegRecipe(2, 2, 80, 1, true, false).write(Pixels.of(17, 9, 3, (x, y, c) -> x * y + c));
    int failures = 0;
    long header = Preamble.read(Input.of(sound)).dataStart();
    for (int at = 2; at < header; at++) {
      for (int value : new int[] {0, 1, 2, 3, 4, 0x10, 0x12, 0x21, 0x31, 0x44, 0xC1, 0xFF}) {
        byte[] file = sound.clone();
        file[at] = (byte) value;
        failures += JpegFuzzTarget.bothPathsAgree(file) ? 0 : 1;
      }
    }
    assertThat(failures).isPositive();
  }

  private static List<Row> bands(byte[] file, BlockKernels kernels, double ratio) {
    Input input = Input.of(file);
    BlockGrid grid = BlockGrid.of(Preamble.read(input).frame());
    List<Row> rows = new ArrayList<>();
    new BandDecoder(
            grid,
            huffman(input),
            kernels,
            kernels,
            new Scratch(),
            (eighths, top, batch, count) -> {
              for (int r = 0; r < count; r++) {
                rows.add(new Row(eighths, top + r, batch[r].clone()));
              }
            })
        .pour(new Reduction(ratio, 1), true);
    return rows;
  }

  private static Coefficients huffman(Input input) {
    Preamble preamble = Preamble.read(input);
    return new HuffmanDecoder(
        input, preamble, BaselineTables.of(preamble).orElseThrow(), new Scratch(), () -> {});
  }
}
