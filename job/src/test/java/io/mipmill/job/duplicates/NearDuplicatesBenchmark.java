package io.mipmill.job.duplicates;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.TestSpark;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/**
 * Prints how long a million hashes take at 6 bits. It runs only when it is named, and asserts that
 * the work was done, never how fast.
 */
class NearDuplicatesBenchmark {
  private static final long COUNT = Long.getLong("mipmill.hashes", 1_000_000);

  @Test
  void aFifthOfThemInPairs() {
    // Every tenth hash is the one before it with 6 bits changed.
    String hash =
        "xxhash64(id - int(id % 10 = 9)) ^ if(id % 10 = 9, shiftleft(63L, int(id % 58)), 0)";
    assertThat(measure("in pairs", hash)).isGreaterThanOrEqualTo(COUNT / 5);
  }

  @Test
  void identical() {
    assertThat(measure("identical", "0L")).isEqualTo(COUNT);
  }

  @Test
  void nearlyBlank() {
    String fiveBits =
        "aggregate(sequence(1, 5), 0L, (bits, i) -> bits | shiftleft(1L, hash(id, i) & 63))";
    assertThat(measure("nearly blank", fiveBits)).isEqualTo(COUNT);
  }

  private static long measure(String label, String hash) {
    Dataset<Row> sources =
        TestSpark.session()
            .range(COUNT)
            .selectExpr(
                "concat('photos/', id, '.jpg') AS source",
                "lpad(hex(" + hash + "), 16, '0') AS phash",
                "id % 1000 AS pixels");
    long start = System.nanoTime();
    // Through the RDD, so that every column is computed.
    long rows = NearDuplicates.of(sources, 6).javaRDD().count();
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf(Locale.ROOT, "FIGURE %d hashes, %s: %.1f s%n", COUNT, label, seconds);
    return rows;
  }
}
