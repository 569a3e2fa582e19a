package io.mipmill.internal.render;

import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.plan.Plan;
import io.mipmill.internal.plan.Step;
import io.mipmill.internal.resample.Workbench;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Carries out the plan for one source: decodes once, resamples, encodes. */
public record Renderer(Workbench bench, Decoder decoder, Plan plan, Consumer<String> warnings) {
  /** Returns the renditions of the sizes with these names. */
  public List<Rendition> render(Set<String> due) {
    List<Step> steps =
        plan.steps().stream().filter(step -> due.contains(step.target().size().name())).toList();
    double labels = steps.stream().mapToDouble(step -> Labels.memory(step, plan.header())).sum();
    double memory = plan.memory() + labels + (double) decoder.memory(plan.decoding().eighths());
    return MemoryBudget.OF_THIS_JVM.within(memory, () -> run(steps));
  }

  /** Takes decoded rows through these steps, and returns their pictures before encoding. */
  public static List<Picture> resample(Workbench bench, RowReader rows, List<Step> steps) {
    Feed feed = new Feed(bench, rows);
    Wiring wiring = new Wiring(bench, feed);
    List<Supplier<Picture>> pictures = steps.stream().map(wiring::connect).toList();
    feed.pour();
    return pictures.stream().map(Supplier::get).toList();
  }

  private List<Rendition> run(List<Step> steps) {
    List<Picture> pictures = resample(bench, plan.decoding().start(decoder), steps);
    List<Rendition> renditions = new ArrayList<>();
    Labels labels = new Labels(decoder, warnings);
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      Picture picture = labels.keep(step, pictures.get(i));
      renditions.add(new Delivery(step, decoder, warnings).still(picture, bench.scratch()));
    }
    return renditions;
  }
}
