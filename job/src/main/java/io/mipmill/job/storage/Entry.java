package io.mipmill.job.storage;

import java.io.Serializable;

/**
 * One line of a listing.
 *
 * @param modified milliseconds since the epoch
 * @param etag empty where the store has none
 * @param problem why a {@link Kind#PROBLEM} cannot be read; otherwise empty
 */
public record Entry(
    Location location, Kind kind, long length, long modified, String etag, String problem)
    implements Serializable {

  /** What a listing found under a name. */
  public enum Kind {
    FILE,
    FOLDER,
    /** A link loop, a dangling link, a pipe or device, or a folder that cannot be listed. */
    PROBLEM,
    /** A link into the folder that a listing leaves out. */
    SKIPPED_LINK
  }

  public static Entry file(Location location, long length, long modified, String etag) {
    return new Entry(location, Kind.FILE, length, modified, etag, "");
  }

  static Entry folder(Location location, long modified) {
    return new Entry(location, Kind.FOLDER, 0, modified, "", "");
  }

  static Entry problem(Location location, String problem) {
    return new Entry(location, Kind.PROBLEM, 0, 0, "", problem);
  }
}
