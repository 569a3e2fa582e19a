package io.mipmill.internal.render;

import io.mipmill.internal.color.SourceColor.RowConverter;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.Linearizer;
import io.mipmill.internal.resample.Resize;
import io.mipmill.internal.resample.RowSink;
import io.mipmill.internal.resample.Workbench;
import io.mipmill.internal.resample.WorkingSpace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Pours the one decode into all that want it, converting each row once per working space. */
final class Feed {
  private final Workbench bench;
  private final RowReader reader;
  private final Map<WorkingSpace, Fanout> spaces = new HashMap<>();
  private final List<Consumer<byte[]>> beforeConversion = new ArrayList<>();
  private final List<Consumer<byte[]>> afterConversion = new ArrayList<>();
  private @Nullable RowConverter converter;

  Feed(Workbench bench, RowReader reader) {
    this.bench = bench;
    this.reader = reader;
  }

  Shape shape() {
    return reader.shape();
  }

  /** Subscribes to the result of a resize of the source. */
  void addResize(WorkingSpace space, Resize resize, RowSink sink) {
    addWorking(space, resize.open(bench, space, sink));
  }

  /** Subscribes to rows of floats. */
  void addWorking(WorkingSpace space, RowSink sink) {
    Fanout fanout = spaces.get(space);
    if (fanout == null) {
      fanout = new Fanout();
      spaces.put(space, fanout);
      addStored(space, new Linearizer(bench, shape(), space, fanout));
    }
    fanout.add(sink);
  }

  /** Subscribes to stored rows, which are lent for the call and must not be changed. */
  void addStored(WorkingSpace space, Consumer<byte[]> sink) {
    if (space.converter() == null) {
      beforeConversion.add(sink);
    } else {
      converter = space.converter();
      afterConversion.add(sink);
    }
  }

  /** Reads to the last row even past a crop, since that is where damage shows. */
  void pour() {
    Shape shape = shape();
    byte[] row = bench.scratch().bytes(shape.rowBytes() + Kernels.SLACK);
    for (int y = 0; y < shape.height(); y++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("interrupted while resizing");
      }
      reader.read(row);
      beforeConversion.forEach(sink -> sink.accept(row));
      if (converter != null) {
        converter.convert(row, shape);
        afterConversion.forEach(sink -> sink.accept(row));
      }
    }
  }
}
