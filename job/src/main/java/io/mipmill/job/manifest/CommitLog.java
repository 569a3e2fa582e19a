package io.mipmill.job.manifest;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The folder of commits, as one listing showed it. An entry is named {@code RUN-STEP.json}, and the
 * highest counts. Step 0 is a run's claim and names no files.
 *
 * <p>A run writes its claim and then lists; it writes a commit and then lists. So of a claim and a
 * commit that race, at least one sees the other: either the new run builds on that commit, or the
 * old run stops before it deletes anything. A commit that lands later still is outranked by name.
 */
record CommitLog(Storage storage, OutputFolder folder, List<Entry> entries) {
  static CommitLog list(Storage storage, OutputFolder folder) {
    return new CommitLog(
        storage,
        folder,
        OutputFolder.children(storage, folder.commits()).stream()
            .filter(entry -> entry.location().name().matches("\\d{16}-\\d{3}\\.json"))
            .sorted(Comparator.comparing(entry -> entry.location().name()))
            .toList());
  }

  static Location entry(OutputFolder folder, long run, int step) {
    return folder.commits().resolve(String.format(Locale.ROOT, "%016d-%03d.json", run, step));
  }

  /** Returns the run that has the folder, or 0. */
  long latestRun() {
    return entries.isEmpty() ? 0 : OutputFolder.runOf(entries.get(entries.size() - 1).location());
  }

  /** Returns whether the last run that is in this listing ended in good order. */
  boolean isAtRest(Commit latest) {
    return entries.isEmpty()
        || (!isClaim(entries.get(entries.size() - 1)) && latest.phase() == Commit.Phase.FINISHED);
  }

  /** Returns whether the highest entry is of this run, and not past the step it has reached. */
  boolean endsBy(long run, int step) {
    return latestRun() == run
        && entries
                .get(entries.size() - 1)
                .location()
                .name()
                .compareTo(entry(folder, run, step).name())
            <= 0;
  }

  CommitLog before(long run) {
    return new CommitLog(
        storage,
        folder,
        entries.stream().filter(entry -> OutputFolder.runOf(entry.location()) < run).toList());
  }

  Optional<Commit> latest() throws IOException {
    Optional<Entry> file = entries.stream().filter(e -> !isClaim(e)).reduce((a, b) -> b);
    if (file.isEmpty()) {
      return Optional.empty();
    }
    try {
      JsonNode json = new ObjectMapper().readTree(storage.read(file.get()));
      FolderState.requireKnown(json.path("format_version").asInt(), file.get().location());
      return Optional.of(Commit.of(json));
    } catch (JacksonException | IllegalArgumentException e) {
      throw new JobException(file.get().location() + " is damaged. " + remedy(folder), e);
    }
  }

  /** Returns what to do about a commit or a record file that is lost. */
  static String remedy(OutputFolder folder) {
    return "Restore it, or delete the folder %s to go on from the copy in %s."
        .formatted(folder.commits(), folder.manifest());
  }

  private static boolean isClaim(Entry entry) {
    return entry.location().name().endsWith("-000.json");
  }
}
