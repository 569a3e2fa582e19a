package io.mipmill.internal.render;

import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.facts.StoredShades;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.plan.Plan;
import io.mipmill.internal.plan.Step;
import io.mipmill.internal.resample.Workbench;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out the plan for one source: decodes once, resamples, encodes. */
public record Renderer(Workbench bench, Decoder decoder, Plan plan, Consumer<String> warnings) {
  /**
   * What one decode gave.
   *
   * @param unwritten the pictures of the steps that were only to be resampled
   */
  public record Rendered(List<Rendition> renditions, List<Picture> unwritten) {}

  /** Makes the sizes with these names, and resamples further steps from the same decode. */
  public Rendered render(
      Set<String> due,
      List<Step> unwritten,
      PyramidStreams pyramids,
      @Nullable StoredShades shades) {
    List<Step> steps =
        plan.steps().stream().filter(step -> due.contains(step.target().size().name())).toList();
    double memory =
        plan.memory()
            + (double) decoder.memory(plan.decoding().eighths())
            + steps.stream().mapToDouble(step -> Labels.memory(step, plan.header())).sum()
            + (shades == null ? 0 : StoredShades.memory(plan.header().shape()))
            + unwritten.stream().mapToDouble(Step::memory).sum();
    return MemoryBudget.OF_THIS_JVM.within(memory, () -> run(steps, unwritten, pyramids, shades));
  }

  /** Takes decoded rows through these steps, and returns their pictures before encoding. */
  public static List<Picture> resample(Workbench bench, RowReader rows, List<Step> steps) {
    return resample(bench, rows, steps, (wiring, feed) -> {});
  }

  private static List<Picture> resample(
      Workbench bench, RowReader rows, List<Step> steps, BiConsumer<Wiring, Feed> others) {
    Feed feed = new Feed(bench, rows);
    Wiring wiring = new Wiring(bench, feed);
    List<Supplier<Picture>> pictures = steps.stream().map(wiring::connect).toList();
    others.accept(wiring, feed);
    feed.pour();
    return pictures.stream().map(Supplier::get).toList();
  }

  private Rendered run(
      List<Step> steps,
      List<Step> unwritten,
      PyramidStreams pyramids,
      @Nullable StoredShades shades) {
    List<Step> all = Stream.concat(steps.stream(), unwritten.stream()).toList();
    List<Picture> pictures =
        resample(
            bench,
            plan.decoding().start(decoder),
            all,
            (wiring, feed) -> {
              pyramids.connect(wiring, bench.scratch(), decoder, warnings);
              if (shades != null) {
                feed.addOnlooker(
                    shades.ofRows(feed.shape(), plan.decoding().eighths()), shades.ofBlocks());
              }
            });
    pyramids.seal();
    List<Rendition> renditions = new ArrayList<>();
    Labels labels = new Labels(decoder, warnings);
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      Picture picture = labels.keep(step, pictures.get(i));
      renditions.add(new Delivery(step, decoder, warnings).still(picture, bench.scratch()));
    }
    return new Rendered(renditions, pictures.subList(steps.size(), all.size()));
  }
}
