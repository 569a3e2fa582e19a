package io.mipmill.internal.quick;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands the rows of a stage to all that want them. */
final class StageFanout implements Consumer<byte[]> {
  private final List<Consumer<byte[]>> sinks = new ArrayList<>();

  void add(Consumer<byte[]> sink) {
    sinks.add(sink);
  }

  @Override
  public void accept(byte[] row) {
    for (Consumer<byte[]> sink : sinks) {
      sink.accept(row);
    }
  }

  /** Returns the picture that a stage may write to itself, since nothing else wants its rows. */
  @Nullable Collector soleCollector() {
    return sinks.size() == 1 && sinks.get(0) instanceof Collector collector ? collector : null;
  }
}
