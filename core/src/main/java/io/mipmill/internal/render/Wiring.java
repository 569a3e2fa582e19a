package io.mipmill.internal.render;

import io.mipmill.internal.pillow.PillowGray;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.PyramidPlan;
import io.mipmill.internal.plan.Step;
import io.mipmill.internal.plan.Target;
import io.mipmill.internal.quick.Collector;
import io.mipmill.internal.quick.MipMap;
import io.mipmill.internal.quick.Stage;
import io.mipmill.internal.resample.Finisher;
import io.mipmill.internal.resample.Linearizer;
import io.mipmill.internal.resample.RowSink;
import io.mipmill.internal.resample.Sharpener;
import io.mipmill.internal.resample.Workbench;
import io.mipmill.internal.resample.WorkingSpace;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Connects the steps of a plan to the feed and to each other. */
final class Wiring {
  private final Workbench bench;
  private final Feed feed;
  private final MipMap mipMap;
  private final IdentityHashMap<Step.Separable, Fanout> outlets = new IdentityHashMap<>();

  Wiring(Workbench bench, Feed feed) {
    this.bench = bench;
    this.feed = feed;
    this.mipMap = new MipMap(bench.scratch(), feed::addStored);
  }

  /** Returns where the step's upright picture can be had once the feed has poured. */
  Supplier<Picture> connect(Step step) {
    Target target = step.target();
    Shape shape = target.storedShape(step.space().layout());
    if (step instanceof Step.Packed packed) {
      List<Supplier<Picture>> levels = packed.levels().stream().map(this::connect).toList();
      byte[] bare = pixel(step, shape, packed.bare());
      return () ->
          Canvas.pack(
              levels.stream().map(Supplier::get).toList(),
              packed.atlas(),
              shape,
              bare,
              bench.scratch());
    }
    Picture picture;
    if (step instanceof Step.Quick quick) {
      picture = scale(quick, shape);
    } else if (step instanceof Step.Matched matched) {
      Shape resized = matched.resize().result(step.space().layout());
      picture = store(step, resized, shape, sink -> match(matched, sink));
    } else if (step instanceof Step.Warped warped) {
      picture = finish(step, shape, sink -> warp(warped, sink));
    } else {
      picture = finish(step, shape, outlet((Step.Separable) step)::add);
    }
    byte[] padding =
        target.pads() ? pixel(step, shape, target.options().placement().background()) : new byte[0];
    return () -> Canvas.place(picture, target, padding, bench.scratch());
  }

  /** Hands the stored rows of a pyramid's level to a sink, as they lie in the source. */
  void stream(Step.Separable level, Consumer<byte[]> sink) {
    WorkingSpace space = level.space();
    Shape shape = level.target().storedShape(space.layout());
    int background = level.target().options().placement().background();
    Finisher finisher = new Finisher(bench, space, shape, background, sink);
    if (!PyramidPlan.keepsScale(level.resize())) {
      outlet(level).add(sharpened(level, shape, finisher));
    } else if (shape.equals(feed.shape()) && space.storesAsOutput()) {
      feed.addStored(space, sink);
    } else {
      feed.addWorking(space, finisher);
    }
  }

  private void match(Step.Matched step, Consumer<byte[]> sink) {
    Shape stored = feed.shape();
    feed.addStored(
        step.space(),
        stored.layout() == step.space().layout()
            ? step.resize().open(bench, stored, sink)
            : PillowGray.open(
                stored, bench.scratch(), step.resize().open(bench, PillowGray.of(stored), sink)));
  }

  /** Opens the step's passes, and those of its parents even where they are not due themselves. */
  private Fanout outlet(Step.Separable step) {
    Fanout outlet = outlets.get(step);
    if (outlet == null) {
      outlet = new Fanout();
      outlets.put(step, outlet);
      if (step.parent() == null) {
        feed.addResize(step.space(), step.resize(), outlet);
      } else {
        outlet(step.parent()).add(step.resize().open(bench, step.space(), outlet));
      }
    }
    return outlet;
  }

  private void warp(Step.Warped step, RowSink sink) {
    RowSink after = step.after().map(resize -> resize.open(bench, step.space(), sink)).orElse(sink);
    RowSink sampling = step.sampling().open(bench, step.space(), after);
    feed.addWorking(step.space(), step.before().open(bench, step.space(), sampling));
  }

  private Picture scale(Step.Quick step, Shape shape) {
    Stage stage = step.stage();
    Shape stored = stage.source().stored(shape.width(), shape.height());
    Picture picture = store(step, stored, shape, sink -> mipMap.subscribe(stage, sink));
    return mipMap
        .palette(stage.source())
        // Converted just as the pixels are, the palette still holds every one of them.
        .map(
            row ->
                store(
                    step,
                    row.shape(),
                    shape.withSize(row.shape().width(), 1),
                    sink -> sink.accept(row.samples())))
        .map(
            row ->
                new Picture(
                    shape,
                    picture.samples(),
                    new SampleType.Indexed(Pixels.colors(row.samples(), row.shape()))))
        .orElse(picture);
  }

  /** Returns the picture that stored rows will fill. They turn to floats only if they must. */
  private Picture store(Step step, Shape from, Shape to, Consumer<Consumer<byte[]>> source) {
    if (from.equals(to)
        && step.space().storesAsOutput()
        && step.target().options().filtering().sharpen() == 0) {
      Collector collector = new Collector(to, bench.scratch());
      source.accept(collector);
      return collector.picture();
    }
    return finish(step, to, sink -> source.accept(new Linearizer(bench, from, step.space(), sink)));
  }

  /** Returns the picture that rows of floats will fill. */
  private Picture finish(Step step, Shape shape, Consumer<RowSink> source) {
    Target target = step.target();
    Finisher finisher =
        new Finisher(bench, step.space(), shape, target.options().placement().background());
    source.accept(sharpened(step, shape, finisher));
    return finisher.picture();
  }

  private RowSink sharpened(Step step, Shape shape, RowSink next) {
    double sharpen = step.target().options().filtering().sharpen();
    int channels = step.space().layout().channels();
    return sharpen == 0
        ? next
        : new Sharpener(bench, shape.width(), shape.height(), channels, sharpen, next);
  }

  /** Returns a 0xAARRGGBB colour as one pixel of a step's picture. */
  private byte[] pixel(Step step, Shape shape, int argb) {
    return new Finisher(bench, step.space(), shape.withSize(1, 1), argb).backgroundPixel();
  }
}
