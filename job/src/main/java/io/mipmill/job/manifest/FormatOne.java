package io.mipmill.job.manifest;

import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What a release of format 1 keeps in an output folder. It has no commits: its rows are whatever
 * lies in the manifest and the ledger, and a marker says that a run is going or was killed.
 */
record FormatOne(List<Entry> rowFiles, List<Entry> markers, OutputFolder folder) {
  static FormatOne list(Storage storage, OutputFolder folder) {
    return new FormatOne(
        folder.rowFiles(storage, folder.formatOneLedger(), folder.manifest()),
        folder.list(storage, folder.formatOneMarkers()),
        folder);
  }

  /** Returns the highest number of a run that has left its marker, or 0. */
  long latestRun() {
    return markers.stream().mapToLong(m -> OutputFolder.runOf(m.location())).max().orElse(0);
  }

  /** Returns a commit that names its files too. Rows that are then there twice do no harm. */
  Commit addedTo(Commit commit) {
    Stream<RecordFile> imported =
        rowFiles.stream()
            .map(
                file ->
                    new RecordFile(
                        folder.own("").relativize(file.location()),
                        file.length(),
                        file.length() / Manifest.BYTES_PER_ROW,
                        false,
                        0,
                        0));
    Stream<RecordFile> own = commit.files().stream().filter(file -> !file.isImported());
    // A copy of the folder has new times, but the marker's name still tells when its run began.
    long since =
        LongStream.concat(
                LongStream.of(commit.unannouncedSince()),
                markers.stream()
                    .flatMapToLong(
                        m -> LongStream.of(m.modified(), OutputFolder.runOf(m.location()))))
            .filter(time -> time > 0)
            .min()
            .orElse(0);
    return new Commit(
        Stream.concat(own, imported).toList(),
        commit.inputs(),
        commit.foldedRun(),
        since,
        "",
        rowFiles.isEmpty() ? commit.phase() : Commit.Phase.FOLDED);
  }
}
