package io.mipmill.internal.plan;

import io.mipmill.internal.codec.Header;
import io.mipmill.internal.option.Method;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.quick.Extent;
import io.mipmill.internal.quick.Stage;
import io.mipmill.internal.quick.Walk;
import io.mipmill.internal.resample.WorkingSpace;
import io.mipmill.internal.warp.Homography;
import io.mipmill.internal.warp.Warp;
import java.util.OptionalInt;

/** Chooses the MIP level and the walk that take a quick scaler to a target. */
record QuickSteps(Target target, Limits limits) {
  // The factors that a level may leave to Bresenham, with room for rounding.
  private static final double LEAST_FACTOR = 0.75 - 1e-9;
  private static final double MOST_FACTOR = 1.5 + 1e-9;

  /** However often it is doubled, a pixel has no effect on one that is this far away. */
  private static final int DOUBLING_REACH = 3;

  Step step(Header header, WorkingSpace space) {
    PictureOptions options = target.options();
    boolean writesPalette = target.holdsPalette() && options.filtering().sharpen() == 0;
    SampleType storage =
        header.storage() instanceof SampleType.Indexed && !writesPalette
            ? SampleType.Plain.DIRECT
            : header.storage();
    Warp warp = target.warp();
    Orientation orientation = warp == null ? target.orientation() : header.orientation();
    OptionalInt bare =
        warp == null ? OptionalInt.empty() : OptionalInt.of(target.bare(header.shape().layout()));
    Stage source = new Stage.Source(header.shape(), orientation, space, storage, bare);
    return new Step.Quick(
        target, space, warp == null ? scaled(source) : warped(source, warp, header));
  }

  private Stage scaled(Stage source) {
    Extent extent = source.extent();
    Method method = target.options().method();
    boolean inRange = isSmooth(extent.width(), target.x()) && isSmooth(extent.height(), target.y());
    if (method == Method.Quick.BRESENHAM
        || (method == Method.Quick.SMOOTH_BRESENHAM && (inRange || snap() == 1))) {
      return walked(source);
    }
    double across = target.x().exact() / extent.width();
    double down = target.y().exact() / extent.height();
    int doublings = steps(Math.min(across, down) / MOST_FACTOR);
    return doublings > 0
        ? enlarged(source, doublings)
        : walked(halved(source, steps(LEAST_FACTOR / across), steps(LEAST_FACTOR / down)));
  }

  /** From two thirds, rounded, to twice the size, smooth Bresenham neither drops nor repeats. */
  private static boolean isSmooth(int side, Frame frame) {
    return 3 * frame.scaled() + 1 >= 2L * side && frame.scaled() <= 2L * side;
  }

  /** Doubles only what a crop shows: the whole of a thin picture could be of any length. */
  private Stage enlarged(Stage source, int doublings) {
    Extent extent = source.extent();
    Walk x = shown(extent.width(), target.x());
    Walk y = shown(extent.height(), target.y());
    checkLevel((long) x.count() << doublings, (long) y.count() << doublings);
    return walked(
        doubled(walked(source, x, y), doublings),
        walk((long) extent.width() << doublings, target.x(), x.first() << doublings),
        walk((long) extent.height() << doublings, target.y(), y.first() << doublings));
  }

  private static Walk shown(int side, Frame frame) {
    double ratio = side / (double) frame.scaled();
    int from = (int) Math.max(0, Math.floor(frame.crop() * ratio) - DOUBLING_REACH);
    int to =
        (int) Math.min(side, Math.ceil((frame.crop() + frame.visible()) * ratio) + DOUBLING_REACH);
    return Walk.copying(side, from, to - from);
  }

  /**
   * A reduction leaves its last halving until after the walk, which smooths what that leaves. More
   * follow where a perspective crowds the picture.
   */
  private Stage warped(Stage source, Warp warp, Header header) {
    Frame x = target.x();
    Frame y = target.y();
    Warp.Spacing spacing = warp.spacing((double) x.scaled(), (double) y.scaled());
    int halvings = Math.max(0, steps(spacing.least()) - 1);
    int doublings = doublingsBeforeWarp(source, Math.max(spacing.across(), spacing.down()));
    Stage level = doubled(halved(source, halvings, halvings), doublings);
    Extent from = level.extent();
    checkLevel(from.width(), from.height());
    Limits.checkFitsArray(
        "the level that " + target.name() + " is warped from",
        source.source().stored(from.columns(), from.rows()));

    int finerX = halvingsAfterWarp(spacing.across(), halvings);
    int finerY = halvingsAfterWarp(spacing.down(), halvings);
    checkLevel((long) x.visible() << finerX, (long) y.visible() << finerY);
    Homography toCanvas =
        Homography.scaling(Math.scalb(1.0, -finerX), Math.scalb(1.0, -finerY))
            .then(Homography.moving((double) x.crop(), (double) y.crop()))
            .then(
                Homography.scaling(
                    warp.width() / (double) x.scaled(), warp.height() / (double) y.scaled()));
    double scale = Math.scalb(1.0, doublings - halvings);
    double across = scale * header.shape().width() / header.shownWidth();
    double down = scale * header.shape().height() / header.shownHeight();
    boolean turned = header.orientation().transposes();
    Homography toLevel =
        toCanvas
            .then(warp.toSource())
            .then(Homography.scaling(turned ? down : across, turned ? across : down))
            .then(Homography.toStored(from.orientation(), from.width(), from.height()));
    Extent to = new Extent(x.visible() << finerX, y.visible() << finerY, Orientation.UPRIGHT);
    return halved(
        new Stage.Skewed(level, to, toLevel, warp.outline(toCanvas), snap()), finerX, finerY);
  }

  private static int halvingsAfterWarp(double spacing, int before) {
    return spacing * LEAST_FACTOR <= 1 ? 0 : steps(spacing) - before;
  }

  /** The level is held whole, so it may not outgrow an output that shows a small part of it. */
  private int doublingsBeforeWarp(Stage source, double spacing) {
    double growth =
        (double) target.x().visible() * target.y().visible() / source.source().shape().pixels();
    return target.options().method() == Method.Quick.BRESENHAM
        ? 0
        : Math.min(steps(1 / (spacing * MOST_FACTOR)), steps(Math.sqrt(growth)));
  }

  private static Stage halved(Stage stage, int timesAcross, int timesDown) {
    boolean across = timesAcross > 0 && stage.extent().width() > 1;
    boolean down = timesDown > 0 && stage.extent().height() > 1;
    return across || down
        ? halved(new Stage.Halved(stage, across, down), timesAcross - 1, timesDown - 1)
        : stage;
  }

  private Stage doubled(Stage stage, int times) {
    PictureOptions.Scaling scaling = target.options().scaling();
    return times == 0
        ? stage
        : doubled(new Stage.Doubled(stage, scaling.distance(), scaling.boundary()), times - 1);
  }

  private Stage walked(Stage level) {
    Extent from = level.extent();
    return walked(level, walk(from.width(), target.x(), 0), walk(from.height(), target.y(), 0));
  }

  private static Stage walked(Stage stage, Walk x, Walk y) {
    Extent from = stage.extent();
    return x.copiesAll(from.width()) && y.copiesAll(from.height())
        ? stage
        : new Stage.Walked(stage, x, y);
  }

  private Walk walk(long side, Frame frame, long origin) {
    return new Walk(
        side,
        frame.scaled(),
        frame.crop(),
        frame.visible(),
        origin,
        side == frame.scaled() ? 1 : snap());
  }

  private double snap() {
    return target.options().method() == Method.Quick.BRESENHAM
        ? 1
        : target.options().scaling().snap();
  }

  private void checkLevel(long width, long height) {
    limits.checkPixels("a level on the way to " + target.name(), width, height);
  }

  /** Returns how often a ratio must be halved to be at most 1. */
  private static int steps(double ratio) {
    return ratio > 1 ? Math.getExponent(Math.nextDown(ratio)) + 1 : 0;
  }
}
