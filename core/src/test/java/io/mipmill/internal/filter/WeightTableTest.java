package io.mipmill.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WeightTableTest {
  @Test
  void weightsSumToOneOverRealSamplesAndFitTheirEstimate() {
    List<Sampler> samplers = new ArrayList<>();
    for (Filter filter : Filter.Fixed.values()) {
      samplers.add(new Sampler.Stretched(filter, 1));
    }
    for (Filter.Window window : Filter.Window.values()) {
      samplers.add(new Sampler.Stretched(new Filter.WindowedSinc(window, 4), 0.04));
    }
    for (Interpolator interpolator : Interpolator.values()) {
      samplers.add(new Sampler.Points(interpolator, 2));
    }
    Random random = new Random(6);
    for (Sampler sampler : samplers) {
      for (Edge edge : Edge.values()) {
        int count = 1 + random.nextInt(60);
        Axis axis =
            new Axis(
                (1 + random.nextInt(400)) / 4.0,
                count,
                random.nextGaussian(),
                count,
                sampler,
                edge,
                random.nextBoolean());
        WeightTable table = WeightTable.of(axis);
        assertThat(table.sourceEnd()).isLessThanOrEqualTo(axis.sourceCount());
        assertThat((double) table.bytes())
            .as("%s", axis)
            .isLessThanOrEqualTo(WeightTable.mostBytes(axis));
        for (int output = 0; output < count; output++) {
          double sum = table.outside(output);
          for (int sample = 0; sample < axis.sourceCount(); sample++) {
            sum += table.weight(output, sample);
          }
          assertThat(sum).as("%s at %d", axis, output).isCloseTo(1, within(1e-4));
        }
      }
    }
  }

  @Test
  void aTableForReducedBlocksGivesWhatTheFullOneGivesOfTheKeptTerms() {
    Sampler lanczos = new Sampler.Stretched(Filter.LANCZOS3, 1);
    WeightTable full = WeightTable.of(new Axis(61, 11, 0, 11, lanczos, Edge.NORMALIZE, true));
    for (int kept : new int[] {2, 4}) {
      WeightTable reduced = full.forReducedBlocks(kept);
      for (int output = 0; output < 11; output++) {
        assertThat(filtered(reduced, output, kept, kept))
            .isCloseTo(filtered(full, output, 8, kept), within(1e-5));
      }
    }
  }

  /** Filters blocks that each hold another sum of so many cosines, sampled so many times. */
  private static double filtered(WeightTable table, int output, int samples, int terms) {
    double sum = 0;
    for (int i = table.start(output); i < table.end(output); i++) {
      int block = i / samples;
      for (int u = 0; u < terms; u++) {
        double cosine = Math.cos((2 * (i % samples) + 1) * u * Math.PI / (2 * samples));
        sum += table.weight(output, i) * Math.sin(1 + 3 * block + u) * cosine;
      }
    }
    return sum;
  }
}
