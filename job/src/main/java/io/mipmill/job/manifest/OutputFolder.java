package io.mipmill.job.manifest;

import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** Where mipmill keeps its own files in an output folder. */
public record OutputFolder(Location root) implements Serializable {
  /** Returns a file or folder below {@code _mipmill}. */
  public Location own(String path) {
    return root.resolve("_mipmill").resolve(path);
  }

  /** Returns the folder for what was learnt by scanning archives. */
  public Location archiveIndexes() {
    return own("archives");
  }

  /** Returns the folder of the manifest that users read. */
  public Location manifest() {
    return own("manifest");
  }

  /**
   * Lists what is in some of its own folders. It first sees which of them exist, since a missing
   * folder costs an object store three requests.
   */
  List<Entry> list(Storage storage, Location... folders) {
    List<Location> existing = children(storage, own("")).stream().map(Entry::location).toList();
    return Stream.of(folders)
        .filter(existing::contains)
        .flatMap(folder -> children(storage, folder).stream())
        .toList();
  }

  /** Like {@link #list}, but only the files that hold rows. */
  List<Entry> rowFiles(Storage storage, Location... folders) {
    return list(storage, folders).stream().filter(OutputFolder::holdsRows).toList();
  }

  static boolean holdsRows(Entry entry) {
    return entry.kind() == Entry.Kind.FILE && entry.location().name().matches("[^.].*\\.parquet");
  }

  /** Lists one of its own folders, in full or not at all. */
  public static List<Entry> children(Storage storage, Location folder) {
    try (Stream<Entry> stream = storage.children(folder)) {
      List<Entry> children = stream.toList();
      for (Entry child : children) {
        if (child.kind() == Entry.Kind.PROBLEM) {
          throw new JobException(child.problem() + ". Mend that, or choose another --output.");
        }
      }
      return children;
    }
  }

  /** Returns the run that a file is named for, or 0. */
  static long runOf(Location file) {
    String digits = file.name().replaceFirst("(?s)\\D.*", "");
    return digits.isEmpty() || digits.length() > 18 ? 0 : Long.parseLong(digits);
  }

  Location commits() {
    return own("commits");
  }

  Location records() {
    return own("records");
  }

  Location journal() {
    return own("journal");
  }

  Location announcements() {
    return own("announced");
  }

  Location state() {
    return own("state.json");
  }

  Location temporary() {
    return own("tmp");
  }

  /** Format 1 kept its private rows here. */
  Location formatOneLedger() {
    return own("ledger");
  }

  /** Format 1 marked a run in progress here. */
  Location formatOneMarkers() {
    return own("running");
  }
}
