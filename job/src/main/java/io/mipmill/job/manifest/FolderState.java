package io.mipmill.job.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/**
 * What holds for an output folder as a whole. Every release reads this file first, so its version
 * keeps older ones out.
 *
 * @param version the folder's format version, or 0 without the file
 * @param write how its outputs are stored
 * @param run in format 1, the number of its latest run
 */
public record FolderState(int version, WriteMode write, long run) {
  static final int FORMAT_VERSION = 2;

  /** Reads the state, and refuses a folder that this release would harm. */
  public static FolderState read(Storage storage, OutputFolder folder, WriteMode wanted)
      throws IOException {
    Optional<Entry> file = storage.stat(folder.state());
    if (file.isEmpty()) {
      if (storage.stat(folder.root()).filter(top -> top.kind() != Entry.Kind.FOLDER).isPresent()) {
        throw new JobException(
            "The output " + folder.root() + " is not a folder. Choose another --output.");
      }
      return new FolderState(0, wanted, 0);
    }
    try {
      JsonNode json = new ObjectMapper().readTree(storage.read(file.get()));
      int version = json.path("format_version").asInt();
      requireKnown(version, folder.manifest());
      String write = json.path("write").asText(wanted.label()).toUpperCase(Locale.ROOT);
      return new FolderState(version, WriteMode.valueOf(write), json.path("run").asLong());
    } catch (JacksonException | IllegalArgumentException e) {
      throw new JobException(folder.state() + " is damaged. Delete it and run again.", e);
    }
  }

  /** Refuses to store outputs in another way than the recorded ones are stored. */
  public void requireWriteMode(Storage storage, OutputFolder folder, WriteMode wanted) {
    Location[] rows = {
      folder.records(), folder.journal(), folder.announcements(), folder.manifest()
    };
    if (write != wanted && !folder.rowFiles(storage, rows).isEmpty()) {
      throw new JobException(
          "The output %s was made with --write %s. Choose another --output for --write %s."
              .formatted(folder.root(), write.label(), wanted.label()));
    }
  }

  static void requireKnown(int version, Object where) {
    if (version > FORMAT_VERSION) {
      throw new JobException(
          ("The manifest at %s has format version %d, which is newer than this mipmill reads (%d)."
                  + " Upgrade mipmill, or choose another --output.")
              .formatted(where, version, FORMAT_VERSION));
    }
  }

  boolean isCurrent(WriteMode wanted) {
    return version == FORMAT_VERSION && write == wanted;
  }

  /** Writes today's version and this way of storing outputs, unless the file says so already. */
  void update(Storage storage, OutputFolder folder, WriteMode wanted) throws IOException {
    if (!isCurrent(wanted)) {
      JsonNode json =
          JsonNodeFactory.instance
              .objectNode()
              .put("format_version", FORMAT_VERSION)
              .put("write", wanted.label());
      storage.put(folder.state(), (json + "\n").getBytes(UTF_8));
    }
  }
}
