package io.mipmill.internal.render;

import io.mipmill.internal.color.SourceColor.RowConverter;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.BandReader;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.BandResize;
import io.mipmill.internal.resample.Linearizer;
import io.mipmill.internal.resample.Resize;
import io.mipmill.internal.resample.RowSink;
import io.mipmill.internal.resample.Workbench;
import io.mipmill.internal.resample.WorkingSpace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  private final List<Subscription> resizes = new ArrayList<>();
  private @Nullable RowConverter converter;
  private Consumer<byte[]> onlookerOfRows = row -> {};
  private @Nullable Consumer<byte[]> onlookerOfBlocks;

  private record Subscription(WorkingSpace space, Resize resize, RowSink sink) {}

  Feed(Workbench bench, RowReader reader) {
    this.bench = bench;
    this.reader = reader;
  }

  Shape shape() {
    return reader.shape();
  }

  /** Subscribes to the result of a resize of the source. */
  void addResize(WorkingSpace space, Resize resize, RowSink sink) {
    resizes.add(new Subscription(space, resize, sink));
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

  /** Subscribes without changing how the source is decoded: to its rows, or else its blocks. */
  void addOnlooker(Consumer<byte[]> storedRows, Consumer<byte[]> blockLuma) {
    onlookerOfRows = storedRows;
    onlookerOfBlocks = blockLuma;
  }

  /** Reads to the last row even past a crop, since that is where damage shows. */
  void pour() {
    if (reader instanceof BandReader bands && areEnough(bands)) {
      pourBands(bands);
      return;
    }
    for (Subscription each : resizes) {
      addWorking(each.space, each.resize.open(bench, each.space, each.sink));
    }
    Shape shape = shape();
    byte[] row = bench.scratch().bytes(shape.rowBytes() + Kernels.SLACK);
    for (int y = 0; y < shape.height(); y++) {
      stopIfInterrupted();
      reader.read(row);
      onlookerOfRows.accept(row);
      beforeConversion.forEach(sink -> sink.accept(row));
      if (converter != null) {
        converter.convert(row, shape);
        afterConversion.forEach(sink -> sink.accept(row));
      }
    }
  }

  private boolean areEnough(BandReader bands) {
    int channels = bands.layout().channels();
    return beforeConversion.isEmpty()
        && afterConversion.isEmpty()
        && !resizes.isEmpty()
        && resizes.stream().allMatch(each -> BandResize.serves(each.resize, each.space, channels));
  }

  private void pourBands(BandReader bands) {
    List<BandResize> sinks =
        resizes.stream()
            .map(each -> new BandResize(bench, each.resize, bands.layout(), each.sink))
            .toList();
    bands.pour(
        BandResize.curves(resizes.get(0).space),
        new BandReader.Sink() {
          @Override
          public void accept(int eighths, int top, float[][] rows, int count) {
            stopIfInterrupted();
            sinks.forEach(sink -> sink.accept(eighths, top, rows, count));
          }

          @Override
          public Optional<Consumer<byte[]>> blockLuma() {
            return Optional.ofNullable(onlookerOfBlocks);
          }
        });
  }

  private static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted while resizing");
    }
  }
}
