package io.mipmill.job.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.mipmill.spark.ResizeResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Tonight's run with added, changed and removed sources, on one output folder and store. */
record Scenario(Layout layout, StoreKind kind, Start start) {
  static final String OUTPUT = "/out";
  static final String BOOKKEEPING = OUTPUT + "/_mipmill";

  /** Each layout on every store, and with the other starts on S3 without create-if-absent. */
  static List<Scenario> all() {
    List<Scenario> scenarios = new ArrayList<>();
    for (Layout layout : Layout.values()) {
      for (StoreKind kind : StoreKind.values()) {
        for (Start start : Start.values()) {
          boolean exists = layout != Layout.TILES || !start.isFixture();
          if (exists && (start == Start.CURRENT || kind == StoreKind.S3_UNCONDITIONAL)) {
            scenarios.add(new Scenario(layout, kind, start));
          }
        }
      }
    }
    return scenarios;
  }

  String name() {
    return layout.label() + "/" + kind.label + "/" + start.label();
  }

  /** The store before tonight's run, with the sources as the latest run saw them. */
  Contents begin(SimulatedJobs jobs) throws IOException {
    Contents contents = start.isFixture() ? start.unpack(layout) : afterTwoNights(jobs);
    for (String file : layout.foreignFiles) {
      contents =
          contents.with(OUTPUT + "/" + file, "not mipmill's".getBytes(UTF_8), Sources.LONG_AGO);
    }
    return contents;
  }

  private Contents afterTwoNights(SimulatedJobs jobs) throws IOException {
    var store = new SharedStore(Sources.FIRST.putInto(Contents.EMPTY));
    jobs.run(this, new Client(store), Sources.INPUT, Sources.OTHER_INPUT);
    store.apply((before, now) -> Sources.BEFORE.putInto(before));
    run(jobs, new Client(store));
    return store.contents();
  }

  ResizeResult run(SimulatedJobs jobs, Client client) {
    return jobs.run(this, client, Sources.INPUT);
  }
}
