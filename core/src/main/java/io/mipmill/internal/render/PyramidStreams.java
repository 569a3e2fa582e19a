package io.mipmill.internal.render;

import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.plan.PyramidPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The pyramids that are due of one source. Their tiles leave during the decode; what makes them
 * whole waits for {@link #handOver}, since another size may yet fail.
 */
public final class PyramidStreams implements AutoCloseable {
  private final List<PyramidPlan> due;
  private final PyramidOutlet outlet;
  private final List<PyramidStream> streams = new ArrayList<>();

  public PyramidStreams(List<PyramidPlan> due, PyramidOutlet outlet) {
    this.due = due;
    this.outlet = outlet;
  }

  /** Returns no pyramids, for a further decode of the same source. */
  public PyramidStreams none() {
    return new PyramidStreams(List.of(), outlet);
  }

  public boolean isEmpty() {
    return due.isEmpty();
  }

  void connect(Wiring wiring, Scratch scratch, Decoder decoder, Consumer<String> warnings) {
    if (!due.isEmpty()) {
      outlet.begin(due);
    }
    for (PyramidPlan plan : due) {
      Delivery tiles = new Delivery(plan.levels().get(0), decoder, warnings);
      PyramidStream stream = new PyramidStream(plan, tiles.encoding(), outlet);
      streams.add(stream);
      stream.connect(wiring, scratch);
    }
  }

  /** Does the work that had to wait for the last row. */
  void seal() {
    streams.forEach(PyramidStream::seal);
  }

  public void handOver() {
    streams.forEach(PyramidStream::handOver);
  }

  @Override
  public void close() {
    streams.forEach(PyramidStream::close);
  }
}
