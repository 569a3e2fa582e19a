package io.mipmill.internal.plan;

import io.mipmill.internal.atlas.Atlas;
import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pillow.PillowResize;
import io.mipmill.internal.quick.Stage;
import io.mipmill.internal.resample.Resize;
import io.mipmill.internal.resample.WorkingSpace;
import io.mipmill.internal.warp.Sampling;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How one target is made. */
public sealed interface Step {
  Target target();

  WorkingSpace space();

  /** Returns the weight tables that the step uses. */
  List<Axis> axes();

  /** Returns an upper estimate of the bytes that the step holds, its output included. */
  double memory();

  /**
   * Two streaming passes.
   *
   * @param parent the larger step whose unrounded rows are the source, in place of the decoded ones
   */
  record Separable(Target target, WorkingSpace space, Resize resize, @Nullable Separable parent)
      implements Step {
    @Override
    public List<Axis> axes() {
      return List.of(resize.columns(), resize.rows());
    }

    @Override
    public double memory() {
      return resize.memory(space.layout().channels()) + target.memory(space.layout());
    }
  }

  /** Pillow's resize of stored values, which are first made grey if the space is. */
  record Matched(Target target, WorkingSpace space, PillowResize resize) implements Step {
    @Override
    public List<Axis> axes() {
      return List.of();
    }

    @Override
    public double memory() {
      double finishing = 2.0 * Kernels.COLUMN * Float.BYTES * resize.columns().count();
      return resize.memory() + finishing + target.memory(space.layout());
    }
  }

  /** Integer scaling of stored pixels. */
  record Quick(Target target, WorkingSpace space, Stage stage) implements Step {
    @Override
    public List<Axis> axes() {
      return List.of();
    }

    @Override
    public double memory() {
      double finishing = 2.0 * Kernels.COLUMN * Float.BYTES * stage.extent().columns();
      return stage.memory() + finishing + target.memory(space.layout());
    }
  }

  /**
   * A rotation or rectification in floats.
   *
   * @param before cuts out and reduces what is sampled
   * @param after takes the samples to the target, unless they are the target
   */
  record Warped(
      Target target, WorkingSpace space, Resize before, Sampling sampling, Optional<Resize> after)
      implements Step {
    @Override
    public List<Axis> axes() {
      return resizes().flatMap(resize -> Stream.of(resize.columns(), resize.rows())).toList();
    }

    @Override
    public double memory() {
      int channels = space.layout().channels();
      double passes = resizes().mapToDouble(resize -> resize.memory(channels)).sum();
      return passes + sampling.memory(channels) + target.memory(space.layout());
    }

    private Stream<Resize> resizes() {
      return Stream.concat(Stream.of(before), after.stream());
    }
  }

  /**
   * The levels of a MIP chain in one picture.
   *
   * @param bare 0xAARRGGBB of what they leave free
   */
  record Packed(Target target, WorkingSpace space, Atlas atlas, int bare, List<Step> levels)
      implements Step {
    @Override
    public List<Axis> axes() {
      return levels.stream().flatMap(level -> level.axes().stream()).toList();
    }

    @Override
    public double memory() {
      double made =
          levels.stream()
              .mapToDouble(
                  level -> level.memory() - level.target().encoding(level.space().layout()))
              .sum();
      return made + target.memory(space.layout());
    }
  }
}
