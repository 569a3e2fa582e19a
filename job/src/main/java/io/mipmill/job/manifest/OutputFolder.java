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

  /** Lists one of its own folders, in full or not at all. */
  static List<Entry> children(Storage storage, Location folder) {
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

  Location manifest() {
    return own("manifest");
  }

  Location ledger() {
    return own("ledger");
  }

  Location journal() {
    return own("journal");
  }

  Location state() {
    return own("state.json");
  }

  Location running() {
    return own("running");
  }

  Location temporary() {
    return own("tmp");
  }
}
