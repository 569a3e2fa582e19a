package io.mipmill.job.report;

import io.mipmill.core.result.Reason;

/** What a person can do about each kind of failure. */
final class Remedies {
  private Remedies() {}

  static String of(Reason reason) {
    return switch (reason) {
      case EMPTY ->
          "These files have no bytes, which a failed copy often leaves. Copy them again, or delete"
              + " them.";
      case TRUNCATED ->
          "These files end before their picture does. Copy them again from the original.";
      case CORRUPT ->
          "These files are damaged, or are no images despite their names. Replace them, or leave"
              + " them out with --exclude.";
      case UNSUPPORTED ->
          "These are images of a kind that cannot be read, or written as asked. Install what the"
              + " message names, convert them, or choose another --format.";
      case TOO_LARGE ->
          "These are past a limit. If you trust them, raise --max-pixels or --max-bytes, or give"
              + " the executors more memory, as the message says.";
      case NAME_COLLISION ->
          "Two sources would be written to one place. Rename one, give their common parent as the"
              + " input, or choose a --key-column whose values are unique.";
      case UNSAFE_PATH ->
          "These names would lead out of the output folder. Repack the archive, or correct the"
              + " keys, without '..' or a leading '/'.";
      case IO ->
          "These could not be read or written. Check their permissions, and that links lead"
              + " somewhere.";
      case INTERNAL ->
          "These met a fault in mipmill; the files may well be sound. Please report it, with the"
              + " stack trace from the log.";
      case TOO_SMALL -> "These are left out as asked. Lower --min-side to take them.";
      case TOO_NARROW -> "These are left out as asked. Raise --max-aspect to take them.";
    };
  }
}
