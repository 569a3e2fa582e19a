package io.mipmill.job.storage;

import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one input names. A glob is not expanded here, since it may match millions of files.
 *
 * @param entry the file or folder; for a glob, the folder before its first wildcard
 * @param glob the rest of the glob
 */
public record InputRoot(Entry entry, @Nullable Glob glob) implements Serializable {

  /** A glob's folder is taken for one even if the store answered with an object of its name. */
  public InputRoot {
    if (glob != null && entry.kind() == Entry.Kind.FILE) {
      entry = Entry.folder(entry.location(), entry.modified());
    }
  }

  /** Finds an input: a file, a folder or, if nothing has that very name, a glob. */
  public static InputRoot find(Storage storage, String text) throws IOException {
    try {
      Optional<Entry> exact = stat(storage, text);
      if (exact.isPresent() && exact.get().kind() == Entry.Kind.PROBLEM) {
        throw new StoreFault("Cannot use the input: " + exact.get().problem());
      }
      return exact.isPresent() ? new InputRoot(exact.get(), null) : findGlob(storage, text);
    } catch (FileFault e) {
      throw new StoreFault(
          e.getMessage() + ". Check the path, the credentials and this user's access.");
    }
  }

  /**
   * An object may have the name of a prefix. The prefix is meant if the text ends with a slash, or
   * if the object is empty, as those are that some tools leave to stand for a folder.
   */
  private static Optional<Entry> stat(Storage storage, String text) throws IOException {
    Location location = storage.locate(text);
    Optional<Entry> found = storage.stat(location);
    Entry object = found.filter(entry -> entry.kind() == Entry.Kind.FILE).orElse(null);
    if (object == null
        || !storage.isObjectStore(location)
        || (object.length() > 0 && !text.endsWith("/"))) {
      return found;
    }
    try (Stream<Entry> below = storage.children(location)) {
      Optional<Entry> first = below.findFirst();
      if (first.isEmpty() && object.length() == 0) {
        throw new StoreFault(
            "The input "
                + location
                + " is an empty object, with no keys below it. Check the path.");
      }
      if (first.isEmpty()) {
        return found;
      }
      return first.get().location().equals(location)
          ? first
          : Optional.of(Entry.folder(location, 0));
    }
  }

  private static InputRoot findGlob(Storage storage, String text) throws IOException {
    String pattern = text.replaceFirst("/+$", "");
    Location missing = storage.locate(text);
    // The folder may have wildcard characters in its own name, so the longest that exists wins.
    int wildcard = Glob.firstWildcard(pattern);
    for (int cut = pattern.length(); wildcard >= 0 && cut > wildcard; ) {
      cut = pattern.lastIndexOf('/', cut - 1);
      String rest = pattern.substring(cut + 1);
      Optional<Entry> folder = stat(storage, cut < 0 ? "." : pattern.substring(0, cut + 1));
      if (folder.isPresent()) {
        if (folder.get().kind() != Entry.Kind.FOLDER || Glob.firstWildcard(rest) < 0) {
          break;
        }
        try {
          return new InputRoot(folder.get(), Glob.of(rest));
        } catch (IllegalArgumentException e) {
          throw new StoreFault("The input " + missing + " does not exist, and " + e.getMessage());
        }
      }
    }
    throw new StoreFault(
        storage.redact(
            "The input " + missing + " does not exist. Check the path given to --input."));
  }

  /** The folder that the paths of this input are relative to. */
  public Location base() {
    return entry.kind() == Entry.Kind.FOLDER ? entry.location() : entry.location().parent();
  }

  /** Whether a file found below {@link #base} belongs to the input. */
  public boolean selects(String relativePath) {
    return glob == null || glob.covers(relativePath);
  }

  /** Whether a folder below {@link #base} is worth listing. */
  public boolean mayHold(String relativeFolder) {
    return glob == null || glob.mayCoverInside(relativeFolder);
  }
}
