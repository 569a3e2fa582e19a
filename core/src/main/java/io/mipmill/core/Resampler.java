package io.mipmill.core;

import io.mipmill.core.result.FactColumn;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.PlannedRendition;
import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.registry.Codecs;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.facts.Fact;
import io.mipmill.internal.kernel.KernelChoice;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.option.Sizes;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.Limits;
import io.mipmill.internal.plan.Plan;
import io.mipmill.internal.plan.Selection;
import io.mipmill.internal.plan.SourcePlans;
import io.mipmill.internal.plan.Step;
import java.awt.image.BufferedImage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Makes several sizes of an image from one decode. It is immutable, and threads may share it.
 *
 * <p>Sizes and options are written as on the command line, such as {@code
 * "thumb=256x256:cover:format=webp"}. For more than a few images, give each thread a {@link
 * Worker}.
 */
public final class Resampler implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Wording wording;
  private final List<Size> sizes;
  private final Limits limits;
  private final Selection selection;
  private final Set<Fact> facts;

  /** The sizes and options as they were given. */
  private record Wording(List<String> sizes, List<String> options, List<String> overrides)
      implements Serializable {}

  private Resampler(Wording wording, Limits limits, Selection selection, Set<Fact> facts) {
    this.wording = wording;
    this.sizes = Sizes.parse(wording.sizes, wording.options, wording.overrides);
    this.limits = limits;
    this.selection = selection;
    this.facts = facts;
  }

  /**
   * Returns a resampler for these sizes, with the default options and limits.
   *
   * @throws IllegalArgumentException if a size is wrong; the message is fit to show a user
   */
  public static Resampler of(String... sizes) {
    return builder().sizes(sizes).build();
  }

  /** Returns a builder, for options that hold for all sizes and for other limits. */
  public static Builder builder() {
    return new Builder();
  }

  /** Whether a file name has the extension of an image format, even of one that is refused. */
  public static boolean isImageName(String fileName) {
    return Codecs.isImageName(fileName);
  }

  /** Whether a file that starts with these bytes, 64 or more, is an image. */
  public static boolean isImage(byte[] head) {
    return Codecs.isImage(head);
  }

  /** Returns the sizes in the order given. A range of MIP levels is one size. */
  public List<SizeInfo> sizes() {
    return sizes.stream().map(SizeInfo::of).toList();
  }

  /**
   * Returns a resampler with the same sizes and limits, in which these options win over the common
   * ones and over each size's own. A size that they do not change keeps its fingerprint.
   *
   * @param options with colons between, such as {@code "method=nearest:format=png"}
   * @throws IllegalArgumentException if an option is wrong; the message is fit to show a user
   */
  public Resampler overriddenBy(String options) {
    List<String> overrides = Stream.concat(wording.overrides.stream(), Stream.of(options)).toList();
    return new Resampler(
        new Wording(wording.sizes, wording.options, overrides), limits, selection, facts);
  }

  /**
   * Returns the limits by which images are left out, such as {@code min-side=64,max-aspect=3}, or
   * an empty string. Equal limits have equal text.
   */
  public String selection() {
    return selection.canonical();
  }

  /** Returns the columns of the facts that were asked for, in the order of all the columns. */
  public List<FactColumn> factColumns() {
    return columns(facts);
  }

  /** Returns the columns of every fact. Later releases may add to them. */
  public static List<FactColumn> allFactColumns() {
    return columns(EnumSet.allOf(Fact.class));
  }

  private static List<FactColumn> columns(Set<Fact> facts) {
    List<FactColumn> columns = new ArrayList<>();
    for (Fact fact : facts) {
      FactColumn.Type type = fact.isNumber() ? FactColumn.Type.DOUBLE : FactColumn.Type.STRING;
      fact.columns().forEach(name -> columns.add(new FactColumn(name, type)));
    }
    return List.copyOf(columns);
  }

  /** Returns the outcome of an image with these sides, if it would be left out. */
  public Optional<Outcome.Failed> leftOut(int width, int height) {
    return selection.leftOut(width, height);
  }

  /** Returns what must be installed on this machine, if a size asks for a format that it lacks. */
  public Optional<String> missingEncoder() {
    return sizes.stream()
        .flatMap(size -> Stream.ofNullable(size.options().output().format()))
        .flatMap(
            format -> Encoders.ALL.stream().filter(encoder -> encoder.traits().format() == format))
        .flatMap(encoder -> encoder.missingLibrary().stream())
        .findFirst();
  }

  /** Returns the most pixels that a source or an output may have. */
  public long maxPixels() {
    return limits.pixels();
  }

  /** Returns the most bytes that a source may have, so that a caller need not read a larger one. */
  public long maxBytes() {
    return limits.bytes();
  }

  /** Resizes the file held in {@code encoded}. A bad image is an outcome, not an exception. */
  public Outcome resize(byte[] encoded) {
    try (Worker worker = newWorker()) {
      return worker.resize(encoded);
    }
  }

  /** Resizes a picture in memory. With {@code format=auto} the renditions are PNG. */
  public Outcome resize(BufferedImage image) {
    try (Worker worker = newWorker()) {
      return worker.resize(image);
    }
  }

  /** Returns a worker that builds the weight tables it needs. */
  public Worker newWorker() {
    return newWorker(WeightTables.NONE);
  }

  /** Returns a worker that looks among {@code tables} before it builds one. */
  public Worker newWorker(WeightTables tables) {
    return new Worker(sizes, limits, selection, facts, tables);
  }

  /**
   * Returns the weight tables that a source needs: none if {@code head} is not the start of an
   * image or ends before its header does.
   *
   * @param head the first bytes of the file
   * @param length the length of the whole file
   */
  public WeightTables.Demand demand(byte[] head, long length) {
    try (Decoder decoder =
        Codecs.open(Input.of(head), new DecodeContext(new Scratch(), warning -> {}))) {
      Plan plan = Plan.of(decoder, sizes, limits);
      // Compiling can then overlap with whatever the caller does before it resizes.
      KernelChoice.LOADED.expect(plan.header().shape().pixels());
      return new WeightTables.Demand(
          plan.steps().stream().flatMap(step -> step.axes().stream()).toList());
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError reportedWhenResized) {
      return new WeightTables.Demand(List.of());
    }
  }

  /**
   * Returns the renditions that a source will have, unless its header does not tell or is past a
   * limit. There are none if it is left out. A pyramid counts as one, with its {@link
   * Pyramid#format}.
   *
   * @param head the first bytes of the file
   * @param length the length of the whole file
   */
  public Optional<List<PlannedRendition>> foresee(byte[] head, long length) {
    try (Decoder decoder =
        Codecs.open(Input.of(head), new DecodeContext(new Scratch(), warning -> {}))) {
      Shape shape = decoder.header().shape();
      if (leftOut(shape.width(), shape.height()).isPresent()) {
        return Optional.of(List.of());
      }
      SourcePlans plans = SourcePlans.of(decoder, sizes, limits);
      boolean mayHaveUnseenFrames =
          head.length < length
              && decoder instanceof Animated
              && plans.frames().isEmpty()
              && sizes.stream().anyMatch(size -> size.options().output().animate());
      return mayHaveUnseenFrames ? Optional.empty() : Optional.of(renditions(plans));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError reportedWhenResized) {
      return Optional.empty();
    }
  }

  private static List<PlannedRendition> renditions(SourcePlans plans) {
    return Stream.concat(
            plans
                .steps()
                .map(Step::target)
                .map(each -> new PlannedRendition(each.size().name(), each.name(), each.format())),
            plans.still().pyramids().stream()
                .map(
                    each ->
                        new PlannedRendition(
                            each.target().name(), each.target().name(), each.format())))
        .toList();
  }

  /** Collects sizes, common options and limits. */
  public static final class Builder {
    private final List<String> sizes = new ArrayList<>();
    private final List<String> options = new ArrayList<>();
    private final List<String> facts = new ArrayList<>();
    private long maxPixels = 1_000_000_000;
    private long maxBytes = 2L << 30;
    private Selection selection = Selection.ALL;

    private Builder() {}

    /** Adds sizes; one string may hold several, with commas between. */
    public Builder sizes(String... more) {
      sizes.addAll(List.of(more));
      return this;
    }

    /** Adds options for all sizes, such as {@code "method=mitchell"} and {@code "exact"}. */
    public Builder options(String... more) {
      options.addAll(List.of(more));
      return this;
    }

    /** Sets the most pixels of a source or an output; the default is one billion. */
    public Builder maxPixels(long pixels) {
      maxPixels = positive("max-pixels", pixels);
      return this;
    }

    /** Sets the most bytes of a source or an output file; the default is 2 GiB. */
    public Builder maxBytes(long bytes) {
      maxBytes = positive("max-bytes", bytes);
      return this;
    }

    /**
     * Asks for facts about each source, such as {@code "phash"} or {@code "all"}; one string may
     * hold several, with commas between. They change no rendition and no fingerprint.
     */
    public Builder describe(String... names) {
      facts.addAll(List.of(names));
      return this;
    }

    /** Leaves out images whose shorter side has fewer pixels, without decoding them. */
    public Builder minSide(int pixels) {
      selection = new Selection((int) positive("min-side", pixels), selection.maxAspect());
      return this;
    }

    /** Leaves out images whose longer side is more than so many times the shorter. */
    public Builder maxAspect(double ratio) {
      if (Double.isNaN(ratio) || ratio < 1) {
        throw new IllegalArgumentException("max-aspect must be at least 1, not " + ratio + ".");
      }
      selection = new Selection(selection.minSide(), ratio);
      return this;
    }

    /**
     * Returns the resampler.
     *
     * @throws IllegalArgumentException if a size or option is wrong; the message is fit to show a
     *     user
     */
    public Resampler build() {
      return new Resampler(
          new Wording(List.copyOf(sizes), List.copyOf(options), List.of()),
          new Limits(maxPixels, maxBytes),
          selection,
          Fact.parse(facts));
    }

    private static long positive(String name, long value) {
      if (value < 1) {
        throw new IllegalArgumentException(name + " must be at least 1, not " + value + ".");
      }
      return value;
    }
  }
}
