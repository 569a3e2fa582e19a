package io.mipmill.job.duplicates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the groups of {@link NearDuplicates} in memory, where a query would take longer to start.
 */
public final class FewDuplicates {
  /** The order in which Spark sorts text. */
  private static final Comparator<Hashed> BY_NAME =
      Comparator.comparing(each -> each.source().codePoints().toArray(), Arrays::compare);

  /** One source. */
  public record Hashed(String source, long hash, long pixels) {
    /** Returns the number of bits in which the two differ. */
    public int distance(Hashed other) {
      return Long.bitCount(hash ^ other.hash);
    }
  }

  private FewDuplicates() {}

  /** Returns the groups, the largest first. Each begins with its best, then the nearest to that. */
  public static List<List<Hashed>> of(Collection<Hashed> sources, int bits) {
    DisjointSets sets = new DisjointSets();
    new NeighbourSearch(bits, sets)
        .connect(sources.stream().mapToLong(Hashed::hash).distinct().toArray());
    Map<Long, List<Hashed>> byRoot = new HashMap<>();
    sources.forEach(
        each -> byRoot.computeIfAbsent(sets.root(each.hash), root -> new ArrayList<>()).add(each));
    return byRoot.values().stream()
        .filter(group -> group.size() > 1)
        .map(FewDuplicates::bestFirst)
        .sorted(
            Comparator.<List<Hashed>>comparingInt(group -> -group.size())
                .thenComparing(group -> group.get(0), BY_NAME))
        .toList();
  }

  private static List<Hashed> bestFirst(List<Hashed> group) {
    Hashed best =
        group.stream()
            .min(Comparator.comparingLong(Hashed::pixels).reversed().thenComparing(BY_NAME))
            .orElseThrow();
    return group.stream()
        .sorted(
            Comparator.<Hashed, Boolean>comparing(each -> !each.equals(best))
                .thenComparingInt(best::distance)
                .thenComparing(BY_NAME))
        .toList();
  }
}
