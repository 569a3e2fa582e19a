package io.mipmill.job.simulation;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mipmill.spark.ResizeException;
import io.mipmill.spark.ResizeResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The schedules of one scenario. An undisturbed run shows which requests there are. */
final class Simulation {
  private static final long HANG_SECONDS = 120;

  private final SimulatedJobs jobs;
  private final Scenario scenario;
  private final Invariants tonight;
  private final List<Request> requests;
  private final List<String> wrongUndisturbed = new ArrayList<>();
  // To die after one request is mostly to die before the next.
  private final Map<Contents, List<String>> wrongAfterDeath = new IdentityHashMap<>();

  /** One fault at one request. */
  record Schedule(Scenario scenario, Fault fault, Request request) {
    String name() {
      return scenario.name() + "/" + fault.label() + "/" + request.name();
    }
  }

  Simulation(SimulatedJobs jobs, Scenario scenario) throws IOException {
    this.jobs = jobs;
    this.scenario = scenario;
    Contents start = Sources.TONIGHT.putInto(scenario.begin(jobs));
    tonight = new Invariants(scenario.layout(), Sources.TONIGHT, start);
    var store = new SharedStore(start);
    var client = new Client(store);
    finish("the run", store, client, tonight, Sources.TONIGHT.due(), wrongUndisturbed);
    var ordered = new Client(new SharedStore(start)).orderedAs(client.requests());
    if (ordered.imposesOrder()) {
      scenario.run(jobs, ordered);
      client = ordered;
    }
    requests = client.requests();
  }

  /** What is wrong at any moment of a run without a fault. */
  List<String> undisturbed() throws IOException {
    List<String> wrong = new ArrayList<>(wrongUndisturbed);
    for (Request request : requests) {
      note("after " + request.name(), tonight.always(request.after()), wrong);
    }
    return wrong;
  }

  List<Schedule> schedules() {
    List<Schedule> schedules = new ArrayList<>();
    for (Request request : requests) {
      for (Fault fault : Fault.values()) {
        if (fault != Fault.LATE || request.attempt() != TaskAttempts.DRIVER) {
          schedules.add(new Schedule(scenario, fault, request));
        }
      }
    }
    return schedules;
  }

  /** Plays a schedule, and returns what went wrong. */
  List<String> play(Schedule schedule) throws IOException {
    Request request = schedule.request();
    return switch (schedule.fault()) {
      case DIE_BEFORE -> die(request.before());
      case DIE_AFTER -> die(request.after());
      case REPEAT, LATE -> retry(request, schedule.fault());
      case HOLD -> hold(request);
    };
  }

  /** A dead run changes nothing more, so it leaves what the undisturbed run had at that moment. */
  private List<String> die(Contents left) throws IOException {
    List<String> wrong = wrongAfterDeath.get(left);
    if (wrong == null) {
      wrong = new ArrayList<>();
      note("after the death", tonight.always(left), wrong);
      rerun(new SharedStore(left), tonight, Sources.TONIGHT.due(), wrong);
      wrongAfterDeath.put(left, wrong);
    }
    return wrong;
  }

  private List<String> retry(Request request, Fault fault) throws IOException {
    List<String> wrong = new ArrayList<>();
    var store = new SharedStore(tonight.start());
    Client client = new Client(store).orderedAs(requests).failingAt(request.name(), fault);
    finish("the run", store, client, tonight, Sources.TONIGHT.due(), wrong);
    requireStruck(client);
    if (fault == Fault.LATE) {
      client.release();
      note("after the late request", afterLate(request, tonight, store.contents()), wrong);
    }
    rerun(store, tonight, fault == Fault.LATE ? Sources.TONIGHT.due() : 0, wrong);
    return wrong;
  }

  private List<String> hold(Request request) throws IOException {
    List<String> wrong = new ArrayList<>();
    var store = new SharedStore(tonight.start());
    Client held = new Client(store).orderedAs(requests).failingAt(request.name(), Fault.HOLD);
    CompletableFuture<?> first =
        CompletableFuture.runAsync(() -> runOvertaken(held), work -> new Thread(work).start())
            .orTimeout(HANG_SECONDS, TimeUnit.SECONDS);
    CompletableFuture.anyOf(held.struck, first).join();
    requireStruck(held);
    // Format 1 announced nothing, so only its sources can show what its killed run wrote.
    Sources sources = scenario.start() == Start.V1_UNRECORDED ? Sources.TONIGHT : Sources.LATER;
    store.apply((before, now) -> sources.putInto(before));
    var later = new Invariants(scenario.layout(), sources, store.contents());
    try {
      finish("the overtaking run", store, new Client(store), later, sources.due(), wrong);
    } finally {
      held.release();
      first.join();
    }
    note("after the held run", afterLate(request, later, store.contents()), wrong);
    if (Invariants.state(store.contents()).equals("failed")) {
      wrong.add("the held run has reported its failure over the success of the other");
    }
    rerun(store, later, sources.due(), wrong);
    return wrong;
  }

  private void runOvertaken(Client client) {
    try {
      scenario.run(jobs, client);
    } catch (ResizeException stopped) {
      // Whether it notices depends on how far it had come. Only the store counts.
    }
  }

  /** No store can turn away a late write or delete of an output. That is for a rerun to mend. */
  private List<String> afterLate(Request request, Invariants invariants, Contents now)
      throws IOException {
    boolean mayBeAnOutput = !request.isBookkeeping() || request.path().contains("/tmp/");
    return mayBeAnOutput ? invariants.nothingLost(now) : invariants.complete(now);
  }

  private static void requireStruck(Client client) {
    assumeTrue(client.struck.isDone(), "This run did not send the request: it depends on timing.");
  }

  private void rerun(SharedStore store, Invariants invariants, long mostRedone, List<String> wrong)
      throws IOException {
    finish("the rerun", store, new Client(store), invariants, mostRedone, wrong);
  }

  /** Makes a run that must end well. */
  private void finish(
      String run,
      SharedStore store,
      Client client,
      Invariants invariants,
      long mostDone,
      List<String> wrong)
      throws IOException {
    try {
      ResizeResult result = scenario.run(jobs, client);
      if (result.processed() > mostDone) {
        wrong.add(run + " did " + result.processed() + " sources, of " + mostDone + " due");
      }
      note("after " + run, invariants.afterSuccess(store.contents()), wrong);
    } catch (ResizeException e) {
      wrong.add(run + " failed: " + e.getMessage());
    }
  }

  private static void note(String when, List<String> found, List<String> wrong) {
    found.forEach(one -> wrong.add(when + ", " + one));
  }
}
