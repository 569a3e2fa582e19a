package io.mipmill.internal.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QualitySearchTest {
  @Test
  void theHighestQualityThatFitsIsFoundOnAnyRisingCurve() {
    Random random = new Random(8);
    for (int round = 0; round < 500; round++) {
      int[] lengths = new int[101];
      lengths[0] = 50;
      for (int quality = 1; quality <= 100; quality++) {
        int jump = random.nextInt(20) == 0 ? 2000 : 30;
        lengths[quality] = lengths[quality - 1] + random.nextInt(3) * random.nextInt(jump);
      }
      int most = 1 + random.nextInt(100);
      int budget = 1 + random.nextInt(lengths[100] + 10);
      List<Integer> tried = new ArrayList<>();
      byte[] found =
          QualitySearch.within(
              budget,
              most,
              quality -> {
                tried.add(quality);
                byte[] file = new byte[lengths[quality]];
                file[0] = (byte) quality;
                return file;
              });
      int best = IntStream.rangeClosed(1, most).filter(q -> lengths[q] <= budget).max().orElse(1);
      assertThat((int) found[0]).isEqualTo(best);
      assertThat(tried).doesNotHaveDuplicates().hasSizeLessThanOrEqualTo(13);
    }
  }
}
