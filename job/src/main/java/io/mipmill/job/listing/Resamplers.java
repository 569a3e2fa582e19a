package io.mipmill.job.listing;

import io.mipmill.core.Resampler;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.PathRule;
import io.mipmill.job.summary.JobException;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Tells which resampler a source gets under the rules of {@code --for}. Safe for any thread. */
public final class Resamplers implements Serializable {
  private static final long serialVersionUID = 1L;

  private final JobSettings settings;
  private final List<PathFilter> globs;
  private final Map<BitSet, Choice> chosen = new ConcurrentHashMap<>();

  private record Choice(Resampler resampler, Map<String, String> fingerprints)
      implements Serializable {}

  /** Compiles the rules. */
  public Resamplers(JobSettings settings) {
    this.settings = settings;
    globs = settings.rules().stream().map(Resamplers::globOf).toList();
  }

  /** Throws an {@link IllegalArgumentException} if a rule has a wrong glob or option. */
  public static void check(JobSettings settings) {
    for (PathRule rule : settings.rules()) {
      try {
        globOf(rule);
        settings.resampler().overriddenBy(rule.options());
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("--for '" + rule.glob() + "': " + e.getMessage(), e);
      }
    }
  }

  private static PathFilter globOf(PathRule rule) {
    return PathFilter.of(List.of(rule.glob()), List.of());
  }

  /** Returns a source's resampler: the same object for all that match the same rules. */
  public Resampler of(String path) {
    return choose(path).resampler();
  }

  /** Returns {@link JobSettings#fingerprints} as they are for a source. */
  public Map<String, String> fingerprints(String path) {
    return choose(path).fingerprints();
  }

  private Choice choose(String path) {
    var matching = new BitSet();
    for (int rule = 0; rule < globs.size(); rule++) {
      matching.set(rule, globs.get(rule).accepts(path));
    }
    return chosen.computeIfAbsent(matching, this::apply);
  }

  /** A later rule wins over an earlier one. */
  private Choice apply(BitSet rules) {
    Resampler resampler = settings.resampler();
    for (int rule : rules.stream().toArray()) {
      try {
        resampler = resampler.overriddenBy(settings.rules().get(rule).options());
      } catch (IllegalArgumentException e) {
        List<String> names = rules.stream().mapToObj(n -> settings.rules().get(n).glob()).toList();
        throw new JobException(
            "A source matches the --for rules %s, which do not fit together: %s"
                .formatted(names, e.getMessage()),
            e);
      }
    }
    return new Choice(resampler, settings.fingerprints(resampler));
  }
}
