package io.mipmill.job.simulation;

import io.mipmill.job.simulation.Simulation.Schedule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The schedules to play. Without properties, that is a seeded sample.
 *
 * @param names {@code -Dmipmill.schedules}: {@code all}, or how the names begin, such as {@code
 *     tar/s3/} or a whole name from a failure
 * @param slice with {@code slices}, {@code -Dmipmill.slice=2/5}: every fifth of them, from the
 *     second
 * @param seed {@code -Dmipmill.seed}: another sample
 */
record Selection(String names, int slice, int slices, long seed) {
  private static final String SAMPLE = "sample";

  static Selection fromSystemProperties() {
    String names = System.getProperty("mipmill.schedules", SAMPLE);
    String[] slice = System.getProperty("mipmill.slice", "1/1").split("/");
    return new Selection(
        names.equals("all") ? "" : names,
        Integer.parseInt(slice[0]),
        Integer.parseInt(slice[1]),
        Long.getLong("mipmill.seed", 1));
  }

  /** A sample has each layout and each store, and folders of both formats. */
  List<Scenario> scenarios() {
    if (!names.equals(SAMPLE)) {
      return Scenario.all().stream()
          .filter(one -> one.name().startsWith(names) || names.startsWith(one.name() + "/"))
          .toList();
    }
    Set<Object> seen = new HashSet<>();
    List<Scenario> sample = new ArrayList<>();
    for (Scenario one : shuffled(Scenario.all(), seed)) {
      // One distributed scenario would take as long as the whole sample.
      if (one.start() != Start.DISTRIBUTED
          && seen.addAll(List.of(one.layout(), one.kind(), one.start().isFixture()))) {
        sample.add(one);
      }
    }
    return sample;
  }

  List<Scenario> fixtures() {
    return (names.equals(SAMPLE) ? Scenario.all() : scenarios())
        .stream().filter(one -> one.start().isFixture()).toList();
  }

  /** A sample has each fault once in a scenario. */
  List<Schedule> among(List<Schedule> schedules) {
    if (names.equals(SAMPLE)) {
      Set<Fault> seen = new HashSet<>();
      long own = seed + schedules.get(0).name().hashCode();
      return shuffled(schedules, own).stream().filter(one -> seen.add(one.fault())).toList();
    }
    List<Schedule> named = schedules.stream().filter(one -> one.name().startsWith(names)).toList();
    return IntStream.range(0, named.size())
        .filter(index -> index % slices == slice - 1)
        .mapToObj(named::get)
        .toList();
  }

  private static <T> List<T> shuffled(List<T> values, long seed) {
    List<T> copy = new ArrayList<>(values);
    Collections.shuffle(copy, new Random(seed));
    return copy;
  }
}
