package io.mipmill.job.manifest;

import io.mipmill.job.storage.Storage;

/**
 * A run's place in the order of runs. It is drawn before the sources are listed, so that a run with
 * an old listing cannot outrank one that began later.
 *
 * @param run the time, or a number above all earlier runs' if a clock has been ahead
 * @param previous the run that had the folder then
 */
public record Ticket(long run, long previous) {
  /** Draws one. Writes nothing. */
  public static Ticket draw(Storage storage, OutputFolder folder, FolderState state) {
    long previous = CommitLog.list(storage, folder).latestRun();
    long formatOne =
        state.version() == FolderState.FORMAT_VERSION
            ? 0
            : Math.max(state.run(), FormatOne.list(storage, folder).latestRun());
    return new Ticket(
        Math.max(System.currentTimeMillis(), Math.max(previous, formatOne) + 1), previous);
  }
}
