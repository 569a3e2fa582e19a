package io.mipmill.core;

import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.registry.Codecs;
import io.mipmill.internal.facts.Fact;
import io.mipmill.internal.facts.Facts;
import io.mipmill.internal.facts.Miniature;
import io.mipmill.internal.facts.StoredShades;
import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.kernel.LatestKernels;
import io.mipmill.internal.memory.BoundedCache;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.Limits;
import io.mipmill.internal.plan.MiniatureStep;
import io.mipmill.internal.plan.Plan;
import io.mipmill.internal.plan.PyramidPlan;
import io.mipmill.internal.plan.Selection;
import io.mipmill.internal.plan.SourcePlans;
import io.mipmill.internal.plan.Step;
import io.mipmill.internal.pyramid.OutputFault;
import io.mipmill.internal.render.AnimationRenderer;
import io.mipmill.internal.render.Labels;
import io.mipmill.internal.render.PyramidOutlet;
import io.mipmill.internal.render.PyramidStreams;
import io.mipmill.internal.render.Renderer;
import io.mipmill.internal.resample.Workbench;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Resizes one image after another, reusing its memory. It belongs to one thread at a time.
 *
 * <p>The workers of a JVM share a memory budget, so a call may wait for a large image on another
 * thread. An interrupt ends a call with a {@link CancellationException}.
 *
 * <p>Without a {@link PyramidReceiver}, a pyramid that is one file comes as a rendition, and a tile
 * set is refused with an {@link IllegalArgumentException}.
 */
public final class Worker implements AutoCloseable {
  private static final BoundedCache<Axis, WeightTable> BUILT_TABLES =
      new BoundedCache<>(32L << 20, WeightTable::bytes);

  private final List<Size> sizes;
  private final List<String> allNames;
  private final Limits limits;
  private final Selection selection;
  private final Set<Fact> facts;
  private final WeightTables shared;
  private Scratch scratch = new Scratch();
  private long hits;
  private long misses;

  Worker(
      List<Size> sizes, Limits limits, Selection selection, Set<Fact> facts, WeightTables shared) {
    this.sizes = sizes;
    this.allNames = sizes.stream().map(Size::name).toList();
    this.limits = limits;
    this.selection = selection;
    this.facts = facts;
    this.shared = shared;
  }

  /** Makes every size of the file held in {@code encoded}. */
  public Outcome resize(byte[] encoded) {
    return resize(encoded, Set.copyOf(allNames));
  }

  /**
   * Makes only the sizes with these names, which may be none. Their bytes, and the facts, are the
   * same as when all are made.
   */
  public Outcome resize(byte[] encoded, Set<String> sizeNames) {
    Input input = Input.of(encoded);
    return inMemory(context -> Codecs.open(input, context), input, sizeNames);
  }

  /**
   * Makes the sizes with these names, and streams those that are pyramids to a receiver. The
   * outcome's renditions are those of the other sizes.
   *
   * @param path the source's path, with slashes, after which the files of a pyramid are named
   * @throws IOException if the receiver or a temporary file fails, which says nothing about the
   *     image
   */
  public Outcome resize(
      byte[] encoded, Set<String> sizeNames, String path, PyramidReceiver receiver)
      throws IOException {
    return read(Input.of(encoded), sizeNames, new PyramidHandover(path, receiver));
  }

  /**
   * Makes the sizes with these names of a file too large to hold in memory, and leaves it open.
   *
   * @throws IOException if the channel fails, which says nothing about the image
   */
  public Outcome resize(SeekableByteChannel source, Set<String> sizeNames) throws IOException {
    return read(Input.of(source), sizeNames, null);
  }

  /**
   * Does what {@link #resize(byte[], Set, String, PyramidReceiver)} does for a file too large to
   * hold in memory, and leaves it open.
   *
   * @throws IOException if the channel, the receiver or a temporary file fails
   */
  public Outcome resize(
      SeekableByteChannel source, Set<String> sizeNames, String path, PyramidReceiver receiver)
      throws IOException {
    return read(Input.of(source), sizeNames, new PyramidHandover(path, receiver));
  }

  /** Makes every size of a picture in memory. With {@code format=auto} the renditions are PNG. */
  public Outcome resize(BufferedImage image) {
    return inMemory(context -> Codecs.open(image, context), null, Set.copyOf(allNames));
  }

  /** Returns how often a weight table was found among those given to this worker. */
  public long tableHits() {
    return hits;
  }

  /** Returns how often it was not. */
  public long tableMisses() {
    return misses;
  }

  /** Lets go of the memory kept between images. */
  @Override
  public void close() {
    scratch = new Scratch();
  }

  private Outcome read(Input input, Set<String> due, @Nullable PyramidOutlet outlet)
      throws IOException {
    Outcome outcome = attempt(context -> Codecs.open(input, context), input, due, outlet);
    input.rethrowStorageFault();
    return outcome;
  }

  /** Only the temporary file of a pyramidal TIFF can fail here. */
  private Outcome inMemory(
      Function<DecodeContext, Decoder> opener, @Nullable Input file, Set<String> due) {
    try {
      return attempt(opener, file, due, null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void checkDue(Set<String> due, boolean hasReceiver) {
    if (!allNames.containsAll(due)) {
      throw new IllegalArgumentException("the sizes are " + allNames + ", not " + due);
    }
    for (Size size : sizes) {
      if (!hasReceiver && due.contains(size.name()) && SizeInfo.of(size).kind().isTileSet()) {
        throw new IllegalArgumentException(
            "the size "
                + size.name()
                + " is a set of tiles, which only a PyramidReceiver can take");
      }
    }
  }

  private Outcome attempt(
      Function<DecodeContext, Decoder> opener,
      @Nullable Input file,
      Set<String> due,
      @Nullable PyramidOutlet outlet)
      throws IOException {
    checkDue(due, outlet != null);
    try {
      limits.checkBytes("the source", file == null ? 0 : file.length());
      return make(opener, file, due, outlet);
    } catch (OutputFault e) {
      throw e.unwrap();
    } catch (ImageException e) {
      return new Outcome.Failed(e.reason(), String.valueOf(e.getMessage()));
    } catch (CancellationException e) {
      throw e;
    } catch (OutOfMemoryError e) {
      return new Outcome.Failed(Reason.TOO_LARGE, "memory ran out; give the JVM a larger heap");
    } catch (RuntimeException | StackOverflowError e) {
      return internal(e);
    } finally {
      scratch.reclaim();
    }
  }

  /** Decoders report damage as an {@link ImageException}, so anything else is our own fault. */
  private static Outcome internal(Throwable fault) {
    StringWriter trace = new StringWriter();
    fault.printStackTrace(new PrintWriter(trace));
    return new Outcome.Failed(
        Reason.INTERNAL,
        "a fault in mipmill, which should be reported: " + fault,
        trace.toString());
  }

  private Outcome make(
      Function<DecodeContext, Decoder> opener,
      @Nullable Input file,
      Set<String> due,
      @Nullable PyramidOutlet outlet)
      throws IOException {
    Set<String> warnings = new LinkedHashSet<>();
    DecodeContext context =
        new DecodeContext(
            scratch, warnings::add, sizes.get(0).options().range(), Labels.areMeant(sizes));
    try (Decoder decoder = opener.apply(context)) {
      SourceInfo source = describe(decoder.header());
      Optional<Outcome.Failed> leftOut = selection.leftOut(source.width(), source.height());
      if (leftOut.isPresent()) {
        return leftOut.get();
      }
      SourcePlans plans = SourcePlans.of(decoder, sizes, limits);
      Kernels kernels = LatestKernels.expect(decoder.header().shape().pixels());
      Workbench bench = new Workbench(scratch, kernels, this::table);
      Renderer still = new Renderer(bench, decoder, plans.still(), warnings::add);
      List<Rendition> renditions = new ArrayList<>();
      List<PyramidPlan> duePyramids =
          plans.still().pyramids().stream()
              .filter(plan -> due.contains(plan.target().name()))
              .toList();
      try (PyramidStreams pyramids =
          new PyramidStreams(
              duePyramids, outlet != null ? outlet : new HeldPyramids(limits, renditions::add))) {
        Miniature miniature = null;
        if (Facts.needPixels(facts)) {
          miniature = withMiniature(still, due, pyramids, () -> opener.apply(context), renditions);
        } else if (plans.still().steps().stream().anyMatch(step -> isDue(step, due))
            || !pyramids.isEmpty()
            || (due.isEmpty() && facts.isEmpty())) {
          renditions.addAll(still.render(due, List.of(), pyramids, null).renditions());
        }
        plans
            .frames()
            .map(plan -> new AnimationRenderer(bench, decoder, plan, warnings::add).render(due))
            .ifPresent(renditions::addAll);
        renditions.forEach(
            made -> limits.checkBytes("output " + made.name(), made.content().length));
        Map<String, Object> values = Facts.of(facts, miniature, decoder::metadata, file);
        if (file != null) {
          // A codec may have taken a failed read for damage, and made up the pixels.
          file.rethrowStorageFault();
        }
        pyramids.handOver();
        renditions.sort(Comparator.comparingInt(made -> allNames.indexOf(made.size())));
        return new Outcome.Resized(source, renditions, List.copyOf(warnings), values);
      }
    }
  }

  private static boolean isDue(Step step, Set<String> due) {
    return due.contains(step.target().size().name());
  }

  /** Adds what is due to {@code renditions}, and returns the copy that facts are read from. */
  private Miniature withMiniature(
      Renderer renderer,
      Set<String> due,
      PyramidStreams pyramids,
      Supplier<Decoder> reopen,
      List<Rendition> renditions) {
    MiniatureStep small = MiniatureStep.beside(renderer.plan());
    List<Step> steps = List.of(small.step());
    StoredShades shades = new StoredShades(renderer.bench(), renderer.plan().header());
    StoredShades wanted = Facts.needShades(facts) ? shades : null;
    Renderer.Rendered rendered;
    if (small.needsOwnDecode()) {
      if (!due.isEmpty()) {
        renditions.addAll(renderer.render(due, List.of(), pyramids, null).renditions());
      }
      try (Decoder again = reopen.get()) {
        Plan exact = Plan.of(again.header(), List.of(), limits);
        rendered =
            new Renderer(renderer.bench(), again, exact, renderer.warnings())
                .render(due, steps, pyramids.none(), wanted);
      }
    } else {
      rendered = renderer.render(due, steps, pyramids, wanted);
      renditions.addAll(rendered.renditions());
    }
    return new Miniature(
        renderer.bench(),
        rendered.unwritten().get(0),
        shades,
        small.sourceWidth(),
        small.sourceHeight());
  }

  private static SourceInfo describe(Header header) {
    Shape shape = header.shape();
    return header.orientation().transposes()
        ? new SourceInfo(header.format(), shape.height(), shape.width(), header.frames())
        : new SourceInfo(header.format(), shape.width(), shape.height(), header.frames());
  }

  private WeightTable table(Axis axis) {
    WeightTable table = shared.find(axis);
    if (table != null) {
      hits++;
      return table;
    }
    misses++;
    return BUILT_TABLES.get(axis, WeightTable::of);
  }
}
