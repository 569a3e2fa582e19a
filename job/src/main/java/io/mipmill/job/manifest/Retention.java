package io.mipmill.job.manifest;

import io.mipmill.job.settings.WriteMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides which outputs of a family are to be deleted.
 *
 * @param sizes the names of the sizes that are wanted
 * @param prune whether to prune, which takes a complete listing
 * @param inputsInside the inputs that lie in the output folder, as paths relative to it
 */
public record Retention(
    WriteMode mode, RunScope scope, Set<String> sizes, boolean prune, List<String> inputsInside)
    implements Fold.Rule {

  @Override
  public List<ManifestRow> apply(List<ManifestRow> family, Set<String> listed) {
    return judge(RowMerge.of(family, mode), listed);
  }

  /**
   * Returns the settled rows with those outputs condemned, and without the rows that have lost
   * their use.
   *
   * @param listed the paths of the family's sources; needed only for pruning
   */
  public List<ManifestRow> judge(List<ManifestRow> settled, Set<String> listed) {
    Set<String> excused = new HashSet<>();
    for (ManifestRow row : settled) {
      boolean waits = row.status() == RowStatus.LEFT_OUT && !(prune && scope.covers(row));
      if ((waits || row.status() == RowStatus.FAILED) && !isGone(row, listed)) {
        excused.add(row.source());
      }
    }
    Map<List<String>, ManifestRow.Version> lastGood = new HashMap<>();
    List<ManifestRow> kept = new ArrayList<>();
    for (ManifestRow row : settled) {
      if (!row.status().isLive()) {
        kept.add(row);
      } else if (row.output() != null) {
        // While a source fails, its last good outputs are better than none.
        List<String> unit = List.of(row.source(), mode.hasWholeSamples() ? "" : row.name());
        boolean newest = lastGood.computeIfAbsent(unit, any -> row.version()).equals(row.version());
        boolean spare =
            row.status() == RowStatus.SUPERSEDED && !(newest && excused.contains(row.source()));
        kept.add(fateOf(row, spare, listed));
      } else if (!isGone(row, listed)) {
        kept.add(row);
      }
    }
    return kept;
  }

  private ManifestRow fateOf(ManifestRow row, boolean spare, Set<String> listed) {
    boolean pruning = prune && scope.covers(row);
    boolean unwanted = spare && pruning && !(mode.isPacked() && sizes.contains(row.size()));
    if ((isGone(row, listed) || unwanted) && !isInput(row.outputPath())) {
      return row.with(RowStatus.PRUNED);
    }
    if (spare && mode.isPacked()) {
      return row.with(RowStatus.REPLACED);
    }
    ManifestRow.Origin was = row.origin();
    // This run's options find the source too, so its absence under them will mean that it is gone.
    return pruning && scope.otherNaming(row).isPresent()
        ? row.from(
            new ManifestRow.Origin(was.path(), was.input(), was.uri(), was.stamp(), scope.naming()))
        : row;
  }

  private boolean isInput(String output) {
    return inputsInside.stream().anyMatch(input -> (output + "/").startsWith(input + "/"));
  }

  private boolean isGone(ManifestRow row, Set<String> listed) {
    // A whole sample loses a size by being made anew, not by being deleted.
    boolean sizeIsGone =
        !mode.hasWholeSamples() && row.status() != RowStatus.IGNORED && !sizes.contains(row.size());
    return prune && scope.covers(row) && (sizeIsGone || !listed.contains(row.source()));
  }

  /** Returns the options that named a row's source, if only they could tell that it is gone. */
  public Optional<String> otherNaming(ManifestRow row, Set<String> listed) {
    return prune
            && row.output() != null
            && row.status().isLive()
            && !listed.contains(row.source())
            && scope.covers(row)
        ? scope.otherNaming(row)
        : Optional.empty();
  }
}
