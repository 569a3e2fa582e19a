package io.mipmill.job.duplicates;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.job.duplicates.FewDuplicates.Hashed;
import io.mipmill.job.testing.TestSpark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NearDuplicatesTest {
  @Test
  void aChainIsOneGroupThatIsNamedAfterItsLargestPicture() {
    Dataset<Row> sources =
        table(
            List.of(
                RowFactory.create("a", "ff00000000000000", 10L),
                RowFactory.create("b", "FF00000000000003", 10L),
                RowFactory.create("c", "ff0000000000000f", 99L),
                RowFactory.create("alone", "ff000000000000f1", 500L),
                RowFactory.create("y", "0000000000000000", 7L),
                RowFactory.create("x", "0000000000000000", 7L),
                RowFactory.create("unhashed", null, 1L)));

    Dataset<Row> groups = NearDuplicates.of(sources, 2);

    assertThat(groups.schema().simpleString())
        .isEqualTo("struct<source:string,group:string,distance:int,best:boolean>");
    assertThat(lines(groups))
        .containsExactlyInAnyOrder(
            "a c 4 false", "b c 2 false", "c c 0 true", "x x 0 true", "y x 0 false");
    assertThat(NearDuplicates.of(sources.where("false"), 2).count()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 1000000", "6, 1000000", "3, 0"})
  void theGroupsAreThoseOfBruteForce(int bits, long hashesInOneTask) {
    long[] hashes = relatives(new Random(bits), 1500, bits);
    List<Row> rows =
        IntStream.range(0, hashes.length)
            .mapToObj(i -> RowFactory.create("s" + i, "%016x".formatted(hashes[i]), (long) i))
            .toList();
    List<String> expected = new ArrayList<>();
    for (List<Integer> group : bruteForce(hashes, bits)) {
      int best = group.stream().max(Comparator.naturalOrder()).orElseThrow();
      for (int i : group) {
        int distance = Long.bitCount(hashes[i] ^ hashes[best]);
        expected.add("s%d s%d %d %b".formatted(i, best, distance, i == best));
      }
    }

    List<String> found = lines(NearDuplicates.of(table(rows), bits, hashesInOneTask));

    assertThat(expected).hasSizeBetween(500, 1400);
    assertThat(found.stream().sorted())
        .containsExactlyElementsOf(expected.stream().sorted().toList());
    assertThat(inMemory(hashes, bits)).isEqualTo(found.stream().sorted().toList());
  }

  private static List<String> inMemory(long[] hashes, int bits) {
    List<Hashed> sources =
        IntStream.range(0, hashes.length).mapToObj(i -> new Hashed("s" + i, hashes[i], i)).toList();
    List<String> lines = new ArrayList<>();
    for (List<Hashed> group : FewDuplicates.of(sources, bits)) {
      Hashed best = group.get(0);
      for (Hashed each : group) {
        lines.add(
            "%s %s %d %b"
                .formatted(each.source(), best.source(), each.distance(best), each.equals(best)));
      }
    }
    return lines.stream().sorted().toList();
  }

  /** Large enough to be cut into bands again. */
  @ParameterizedTest
  @ValueSource(ints = {1, 6, 10})
  void aLargeBucketIsSearchedWhole(int bits) {
    Random random = new Random(bits);
    long[] hashes =
        LongStream.concat(
                Arrays.stream(relatives(random, 6000, bits)),
                LongStream.generate(() -> flip(0, random, 7)).limit(2000))
            .distinct()
            .toArray();
    Map<Long, Long> expected = new HashMap<>();
    for (List<Integer> group : bruteForce(hashes, bits)) {
      long least = group.stream().mapToLong(i -> hashes[i]).min().orElseThrow();
      group.stream().filter(i -> hashes[i] != least).forEach(i -> expected.put(hashes[i], least));
    }

    DisjointSets groups = new DisjointSets();
    new NeighbourSearch(bits, groups).connect(hashes.clone());

    Map<Long, Long> found = new HashMap<>();
    groups.linksToRoots().forEachRemaining(link -> found.put(link.getLong(0), link.getLong(1)));
    assertThat(found).hasSizeGreaterThan(1000).isEqualTo(expected);
  }

  @Test
  void wrongInputIsRefused() {
    Dataset<Row> sources = table(List.of(RowFactory.create("cat.jpg", "12345", 1L)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NearDuplicates.of(sources, 33))
        .withMessageContaining("from 0 to 32, not 33");
    assertThatThrownBy(() -> NearDuplicates.of(sources, 0).collectAsList())
        .hasStackTraceContaining("The phash of cat.jpg is not 16 hex digits: 12345");
  }

  /** Random hashes, and others that are just within or just beyond the limit of an earlier one. */
  private static long[] relatives(Random random, int count, int bits) {
    long[] hashes = new long[count];
    for (int i = 0; i < count; i++) {
      hashes[i] =
          i < 10 || random.nextInt(8) == 0
              ? random.nextLong()
              : flip(hashes[i - 1 - random.nextInt(3)], random, bits + random.nextInt(3) / 2);
    }
    return hashes;
  }

  private static long flip(long hash, Random random, int bits) {
    long flipped = 0;
    while (Long.bitCount(flipped) < bits) {
      flipped |= 1L << random.nextInt(Long.SIZE);
    }
    return hash ^ flipped;
  }

  /** Returns the groups of two or more, as positions. */
  private static List<List<Integer>> bruteForce(long[] hashes, int bits) {
    int[] labels = IntStream.range(0, hashes.length).toArray();
    for (int i = 0; i < hashes.length; i++) {
      for (int j = 0; j < i; j++) {
        if (Long.bitCount(hashes[i] ^ hashes[j]) <= bits && labels[i] != labels[j]) {
          int old = labels[i];
          for (int k = 0; k <= i; k++) {
            labels[k] = labels[k] == old ? labels[j] : labels[k];
          }
        }
      }
    }
    return IntStream.range(0, hashes.length)
        .boxed()
        .collect(groupingBy(i -> labels[i]))
        .values()
        .stream()
        .filter(group -> group.size() > 1)
        .toList();
  }

  private static Dataset<Row> table(List<Row> rows) {
    return TestSpark.session()
        .createDataFrame(rows, StructType.fromDDL("source string, phash string, pixels long"));
  }

  private static List<String> lines(Dataset<Row> groups) {
    return groups.collectAsList().stream().map(row -> row.mkString(" ")).toList();
  }
}
