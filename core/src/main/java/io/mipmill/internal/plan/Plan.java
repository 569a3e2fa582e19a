package io.mipmill.internal.plan;

import io.mipmill.internal.atlas.Atlas;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.option.Geometry;
import io.mipmill.internal.option.Match;
import io.mipmill.internal.option.Method;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PictureOptions.AtlasLayout;
import io.mipmill.internal.option.PyramidOptions;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.Resize;
import io.mipmill.internal.resample.WorkingSpace;
import io.mipmill.internal.warp.Warp;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * All that will be done to one source, decided from its header and all the configured sizes. It
 * never depends on which sizes are due, so neither do the bytes of an output.
 *
 * @param steps in the order of the sizes, less those that are pyramids
 */
public record Plan(Header header, Decoding decoding, List<Step> steps, List<PyramidPlan> pyramids) {
  /** Throws an {@code ImageException} if the source or an output is past the limits. */
  public static Plan of(Decoder decoder, List<Size> sizes, Limits limits) {
    return of(decoder.header(), targets -> Decoding.choose(decoder, targets), sizes, limits);
  }

  /** The same for rows that come at full size. */
  public static Plan of(Header header, List<Size> sizes, Limits limits) {
    return of(header, targets -> Decoding.EXACT, sizes, limits);
  }

  private static Plan of(
      Header header, Function<List<Target>, Decoding> chooser, List<Size> sizes, Limits limits) {
    Shape source = header.shape();
    limits.checkPixels("the source", source.width(), source.height());
    List<Target> targets =
        sizes.stream()
            .filter(size -> size.pyramid() == null)
            .flatMap(size -> Targets.of(size, header).stream())
            .toList();
    for (Target target : targets) {
      limits.checkPixels("output " + target.name(), target.x().canvas(), target.y().canvas());
    }
    List<PyramidPlan> pyramids = pyramids(header, sizes, limits);
    Decoding decoding = pyramids.isEmpty() ? chooser.apply(targets) : Decoding.EXACT;
    List<Target> largestFirst = new ArrayList<>(targets);
    largestFirst.sort(
        Comparator.comparingDouble(target -> -(double) target.x().scaled() * target.y().scaled()));
    List<Step> made = new ArrayList<>();
    for (Target target : largestFirst) {
      made.add(step(target, header, decoding, made, limits));
    }
    List<String> order = targets.stream().map(Target::name).toList();
    made.sort(Comparator.comparingInt(step -> order.indexOf(step.target().name())));
    List<Step> steps = new ArrayList<>();
    for (Size size : sizes) {
      List<Step> own = made.stream().filter(step -> step.target().size().equals(size)).toList();
      steps.addAll(
          size.geometry() instanceof Geometry.Atlas ? List.of(packed(own, source, limits)) : own);
    }
    for (Step step : steps) {
      Target target = step.target();
      target.traits().checkSides(target.x().written(), target.y().written());
      Shape visible = target.storedShape(step.space().layout());
      Limits.checkFitsArray(
          "output " + target.name(),
          visible.withSize((int) target.x().canvas(), (int) target.y().canvas()));
    }
    return new Plan(header, decoding, List.copyOf(steps), pyramids);
  }

  private static List<PyramidPlan> pyramids(Header header, List<Size> sizes, Limits limits) {
    List<PyramidPlan> pyramids = new ArrayList<>();
    for (Size size : sizes) {
      PyramidOptions options = size.pyramid();
      if (options != null) {
        Target full = Targets.of(size, header).get(0);
        limits.checkPixels("output " + full.name(), full.x().canvas(), full.y().canvas());
        pyramids.add(PyramidSteps.of(full, options, header, space(size.options(), header)));
      }
    }
    return List.copyOf(pyramids);
  }

  /** Returns an upper estimate of the bytes held besides the decoder's. */
  public double memory() {
    double sourceRows = 1.5 * Kernels.COLUMN * Float.BYTES * header.shape().width();
    return sourceRows
        + steps.stream().mapToDouble(Step::memory).sum()
        + pyramids.stream().mapToDouble(PyramidPlan::memory).sum();
  }

  private static Step step(
      Target target, Header header, Decoding decoding, List<Step> larger, Limits limits) {
    if (target.options().match() != Match.NONE) {
      return PillowSteps.of(target, header);
    }
    WorkingSpace plain = space(target.options(), header);
    Warp warp = target.warp();
    WorkingSpace space = warp == null ? plain : plain.holding(target.bare(header.shape().layout()));
    if (target.options().method() instanceof Method.Quick) {
      return new QuickSteps(target, limits).step(header, space);
    }
    if (warp != null) {
      return new WarpSteps(target, warp, header, space).step(limits);
    }
    int channels = space.layout().channels();
    double width = header.shape().width() * decoding.scale();
    double height = header.shape().height() * decoding.scale();
    Step.Separable parent = Cascade.parent(target, space, larger, width * height);
    Resize resize =
        parent == null
            ? Resizes.of(target, width, height, channels)
            : Resizes.of(
                target,
                parent.resize().columns().count(),
                parent.resize().rows().count(),
                channels);
    return new Step.Separable(target, space, resize, parent);
  }

  private static Step packed(List<Step> levels, Shape source, Limits limits) {
    Target top = levels.get(0).target();
    WorkingSpace space = levels.get(0).space();
    AtlasLayout layout = top.options().placement().atlas();
    Atlas atlas =
        Atlas.of(
            layout,
            levels.stream()
                .map(Step::target)
                .map(level -> source.withSize(level.x().visible(), level.y().visible()))
                .toList());
    String name = top.size().name();
    limits.checkPixels("output " + name, atlas.width(), atlas.height());
    Frame x = Frame.of(atlas.width(), atlas.width());
    Frame y = Frame.of(atlas.height(), atlas.height());
    Target target = new Target(top.size(), name, top.format(), Orientation.UPRIGHT, null, x, y);
    if (layout == AtlasLayout.SIDE) {
      int bare = top.bare(source.layout());
      return new Step.Packed(target, space.holding(bare), atlas, bare, levels);
    }
    Layout gray = Layout.of(false, top.storedShape(space.layout()).layout().hasAlpha());
    return new Step.Packed(
        target, new WorkingSpace(gray, SourceColor.SRGB, true, false, false), atlas, 0, levels);
  }

  private static WorkingSpace space(PictureOptions options, Header header) {
    SourceColor color = header.color();
    if (!header.shape().layout().hasColor()) {
      color =
          new SourceColor(
              Collections.nCopies(3, color.curves().get(0)), null, color.converter(), null);
    }
    WorkingSpace space =
        new WorkingSpace(
            header.shape().layout(),
            color,
            options.filtering().linearLight(),
            options.output().keepColor() && color.profile() != null,
            options.output().depth() > 8);
    return switch (options.filtering().edge()) {
      case BACKGROUND -> space.holding(options.placement().background());
      case TRANSPARENT -> space.holding(0);
      default -> space;
    };
  }
}
