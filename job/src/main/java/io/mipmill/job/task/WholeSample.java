package io.mipmill.job.task;

import io.mipmill.core.Resampler;
import io.mipmill.core.Worker;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import io.mipmill.job.plan.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * A WebDataset sample whose images are all resized, in their places among its other members.
 *
 * @param outcome that of its first image, with the renditions of all; or the first failure
 * @param members the contents in order, by what follows the key in their names
 */
record WholeSample(Outcome outcome, Map<String, byte[]> members) {

  /**
   * Resizes a sample.
   *
   * @param workers gives the worker for a member's path
   */
  static WholeSample resize(
      Work work, Map<String, byte[]> original, Function<String, Worker> workers) {
    Map<String, byte[]> members = new LinkedHashMap<>();
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<Rendition> renditions = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    Outcome.Resized first = null;
    for (Map.Entry<String, byte[]> member : original.entrySet()) {
      String ending = member.getKey();
      String path = work.item().path() + ending;
      if (!Resampler.isImageName(path)
          && !Resampler.isImage(
              Arrays.copyOf(member.getValue(), Math.min(64, member.getValue().length)))) {
        if (!taken.add(ending)) {
          return collision(ending);
        }
        members.put(ending, member.getValue());
        continue;
      }
      Outcome outcome = workers.apply(path).resize(member.getValue(), work.sizes());
      if (outcome instanceof Outcome.Failed failed) {
        String message = work.item().name() + ending + ": " + failed.message();
        return new WholeSample(
            new Outcome.Failed(failed.reason(), message, failed.trace()), Map.of());
      }
      var resized = (Outcome.Resized) outcome;
      first = first == null ? resized : first;
      warnings.addAll(resized.warnings());
      for (Rendition made : resized.renditions()) {
        String name =
            endingOf(ending, made, work.sizes().size() > 1 || !made.name().equals(made.size()));
        if (!taken.add(name)) {
          return collision(name);
        }
        members.put(name, made.content());
        renditions.add(
            new Rendition(
                made.size(),
                made.name() + "/" + ending.replaceFirst("^\\.", ""),
                made.width(),
                made.height(),
                made.format(),
                made.content()));
      }
    }
    if (first == null || renditions.isEmpty()) {
      return new WholeSample(
          new Outcome.Failed(Reason.UNSUPPORTED, "These sizes make no picture of the sample."),
          Map.of());
    }
    return new WholeSample(
        new Outcome.Resized(first.source(), renditions, warnings, first.facts()), members);
  }

  /** An extension stays if it means the format. With several sizes, the size goes before it. */
  private static String endingOf(String ending, Rendition made, boolean severalSizes) {
    int dot = Math.max(0, ending.lastIndexOf('.'));
    String extension = ending.substring(Math.min(ending.length(), dot + 1));
    List<String> right = made.format().extensions();
    boolean stays =
        right.contains(extension.toLowerCase(Locale.ROOT))
            || !Resampler.isImageName("a." + extension);
    return ending.substring(0, dot)
        + (severalSizes ? "." + made.name() : "")
        + "."
        + (stays && !extension.isEmpty() ? extension : right.get(0));
  }

  private static WholeSample collision(String ending) {
    String message =
        "Two of its members would end in " + ending + ", which WebDataset takes for one.";
    return new WholeSample(new Outcome.Failed(Reason.NAME_COLLISION, message), Map.of());
  }
}
