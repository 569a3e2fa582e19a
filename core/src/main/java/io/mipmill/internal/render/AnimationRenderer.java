package io.mipmill.internal.render;

import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.AnimationFrame;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.FrameWriter;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.Plan;
import io.mipmill.internal.plan.Step;
import io.mipmill.internal.plan.Target;
import io.mipmill.internal.resample.Workbench;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the frames of an {@link Animated} source through a plan, one at a time. */
public record AnimationRenderer(
    Workbench bench, Decoder decoder, Plan plan, Consumer<String> warnings) {

  /** Returns the renditions of the sizes with these names. */
  public List<Rendition> render(Set<String> due) {
    List<Step> steps =
        plan.steps().stream().filter(step -> due.contains(step.target().size().name())).toList();
    if (steps.isEmpty()) {
      return List.of();
    }
    try (Animation animation = ((Animated) decoder).animation()) {
      List<Reel> reels =
          steps.stream().map(step -> new Reel(new Delivery(step, decoder, warnings))).toList();
      double memory = plan.memory() + (double) animation.memory();
      for (int i = 0; i < steps.size(); i++) {
        memory += held(steps.get(i).target(), reels.get(i).delivery);
      }
      return MemoryBudget.OF_THIS_JVM.within(memory, () -> run(animation, steps, reels));
    }
  }

  /** Estimates the file in pieces and joined, and the frames that wait for a search. */
  private double held(Target target, Delivery delivery) {
    double perPixel = (delivery.encoding().lossless() ? 3 : 1) + (delivery.searches() ? 5 : 0);
    return (perPixel * plan.header().frames() + 4) * target.x().written() * target.y().written();
  }

  private List<Rendition> run(Animation animation, List<Step> steps, List<Reel> reels) {
    // The decoder keeps what it borrowed from the worker's arrays; these are reused every frame.
    Scratch scratch = new Scratch();
    Workbench ofFrames = new Workbench(scratch, bench.kernels(), bench.tables());
    AnimationFrame frame = animation.next();
    if (frame == null) {
      throw Faults.corrupt(decoder.header().format(), "its animation has no frame");
    }
    for (; frame != null; frame = animation.next()) {
      List<Picture> pictures = Renderer.resample(ofFrames, frame.rows(), steps);
      for (int i = 0; i < reels.size(); i++) {
        reels.get(i).add(pictures.get(i), frame.millis(), scratch);
      }
      scratch.reclaim();
    }
    return reels.stream().map(reel -> reel.finish(animation.plays())).toList();
  }

  /** The frames of one output: encoded at once, or kept if the quality is yet to be found. */
  private static final class Reel {
    private record Kept(Picture picture, int millis) {}

    private final Delivery delivery;
    private final List<Kept> kept = new ArrayList<>();
    private @Nullable FrameWriter streaming;

    Reel(Delivery delivery) {
      this.delivery = delivery;
    }

    void add(Picture resampled, int millis, Scratch scratch) {
      Picture picture = delivery.finish(resampled, scratch);
      Shape shape = picture.shape();
      if (delivery.searches()) {
        byte[] samples = Arrays.copyOf(picture.samples(), (int) shape.bytes());
        kept.add(new Kept(new Picture(shape, samples), millis));
        return;
      }
      if (streaming == null) {
        streaming = writer(shape, delivery.encoding());
      }
      streaming.add(picture, millis);
    }

    Rendition finish(int plays) {
      return delivery.rendition(
          encoding -> {
            if (kept.isEmpty()) {
              return Objects.requireNonNull(streaming).finish(plays);
            }
            FrameWriter writer = writer(kept.get(0).picture.shape(), encoding);
            kept.forEach(frame -> writer.add(frame.picture, frame.millis));
            return writer.finish(plays);
          });
    }

    private static FrameWriter writer(Shape shape, Encoding encoding) {
      return Encoders.of(encoding.format()).animate(shape, encoding);
    }
  }
}
