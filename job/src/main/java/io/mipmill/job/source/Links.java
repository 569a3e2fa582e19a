package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.Serializable;

/** Finds the files that the lines of a list or the rows of a table point at. */
public record Links(Storage storage) implements Serializable {
  /** Returns whether a path or URI means the same wherever it is written. */
  public static boolean isAbsolute(String link) {
    return link.startsWith("/") || Names.isUri(link);
  }

  /** Returns where a path or URI leads. A relative one starts at the folder. */
  public Location locate(Location folder, String link) throws IOException {
    return storage.locate(isAbsolute(link) ? link : folder + "/" + link);
  }

  /** Names a file below the folder from there, and any other by its host and whole path. */
  public static String nameOf(Location folder, Location file) {
    return folder.contains(file) ? folder.relativize(file) : Names.withoutScheme(file.toString());
  }

  /** Completes an item with its file's length and version, or says why there is no such file. */
  public Item lookUp(Item link) throws IOException {
    if (!link.isReadable()) {
      return link;
    }
    if (link.file().location().name().startsWith("._")) {
      return link.as(link.path(), new Body.Ignored());
    }
    String problem;
    try {
      Entry file = storage.stat(link.file().location()).orElse(null);
      if (file == null) {
        problem = "The listed file " + link.uri() + " does not exist.";
      } else if (file.kind() == Entry.Kind.FILE) {
        return new Item(link.path(), link.input(), file, link.body());
      } else {
        problem = file.kind() == Entry.Kind.FOLDER ? link.uri() + " is a folder." : file.problem();
      }
    } catch (FileFault e) {
      problem = String.valueOf(e.getMessage());
    }
    return link.as(link.path(), new Body.Refused(Reason.IO, problem));
  }

  /** Opens a reader of whole files. */
  public Source.Reader open(long maxBytes) {
    return new WholeFileReader(storage, maxBytes);
  }
}
