package io.mipmill.job.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.mipmill.job.simulation.Simulation.Schedule;
import io.mipmill.spark.ResizeResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** No fault at any request to the store loses or doubles a sample. {@link Selection} says which. */
class SimulationTest {
  private static SimulatedJobs jobs;

  private final Selection selection = Selection.fromSystemProperties();

  @BeforeAll
  static void startSpark() {
    jobs = new SimulatedJobs();
  }

  @AfterAll
  static void stopSpark() {
    jobs.close();
  }

  @TestFactory
  Stream<DynamicTest> theInvariantsHoldUnderEveryFault() {
    assertThat(selection.scenarios()).as("scenarios that match " + selection).isNotEmpty();
    return selection.scenarios().stream().flatMap(this::testsOf);
  }

  private Stream<DynamicTest> testsOf(Scenario scenario) {
    Simulation simulation;
    try {
      simulation = new Simulation(jobs, scenario);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<Schedule> chosen = selection.among(simulation.schedules());
    List<DynamicTest> tests = new ArrayList<>();
    tests.add(
        dynamicTest(
            scenario.name(),
            () -> {
              assertThat(simulation.undisturbed()).as(scenario.name()).isEmpty();
              assertThat(chosen).as("schedules that match " + selection).isNotEmpty();
            }));
    for (Schedule schedule : chosen) {
      String name = schedule.name();
      tests.add(dynamicTest(name, () -> assertThat(simulation.play(schedule)).as(name).isEmpty()));
    }
    return tests.stream();
  }

  /** Only with many items does one task copy several shards, and the sample has no such run. */
  @Test
  void everyShardThatOneTaskHasCopiedIsKnownToTheNextRun() throws IOException {
    var simulation =
        new Simulation(
            jobs, new Scenario(Layout.PARQUET, StoreKind.S3_UNCONDITIONAL, Start.DISTRIBUTED));
    List<Schedule> folds =
        simulation.schedules().stream()
            .filter(one -> one.name().contains("/hold/write:_mipmill/records/"))
            .toList();

    assertThat(simulation.play(folds.get(folds.size() - 1))).isEmpty();
  }

  @TestFactory
  Stream<DynamicTest> aFolderOfFormat1OpensWholeAndNothingRecordedIsRedone() {
    return selection.fixtures().stream()
        .map(fixture -> dynamicTest(fixture.name(), () -> open(fixture)));
  }

  private static void open(Scenario fixture) throws IOException {
    Start start = fixture.start();
    Contents left = fixture.begin(jobs);
    var invariants = new Invariants(fixture.layout(), start.sources, left);
    var store = new SharedStore(left);

    ResizeResult result = fixture.run(jobs, new Client(store));

    assertThat(invariants.afterSuccess(store.contents())).as(fixture.name()).isEmpty();
    assertThat(result.processed()).as(fixture.name()).isLessThanOrEqualTo(start.unrecorded);
  }
}
