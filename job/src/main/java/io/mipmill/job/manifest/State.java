package io.mipmill.job.manifest;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;

/**
 * What holds for an output folder as a whole.
 *
 * @param write how its outputs are stored
 * @param run the number of its latest run, which keeps runs in order when clocks disagree
 */
public record State(WriteMode write, long run) {
  /** Reads the state, and refuses a folder that this run would harm. */
  public static State check(Storage storage, OutputFolder folder, WriteMode write)
      throws IOException {
    Optional<Entry> file = storage.stat(folder.state());
    if (file.isEmpty()) {
      if (storage.stat(folder.root()).filter(top -> top.kind() != Entry.Kind.FOLDER).isPresent()) {
        throw new JobException(
            "The output " + folder.root() + " is not a folder. Choose another --output.");
      }
      return new State(write, 0);
    }
    JsonNode json;
    try {
      json = new ObjectMapper().readTree(storage.read(file.get()));
    } catch (JacksonException e) {
      throw new JobException(folder.state() + " is damaged. Delete it and run again.", e);
    }
    RowFormat.requireKnown(json.path("format_version").asInt(), folder.manifest());
    String earlier = json.path("write").asText(label(write));
    if (!earlier.equals(label(write)) && !Manifest.open(storage, folder).isEmpty()) {
      throw new JobException(
          "The output %s was made with --write %s. Choose another --output for --write %s."
              .formatted(folder.root(), earlier, label(write)));
    }
    return new State(write, json.path("run").asLong());
  }

  void write(Storage storage, OutputFolder folder) throws IOException {
    JsonNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("format_version", RowFormat.VERSION)
            .put("write", label(write))
            .put("run", run);
    storage.put(folder.state(), (json + "\n").getBytes(StandardCharsets.UTF_8));
  }

  private static String label(WriteMode mode) {
    return mode.name().toLowerCase(Locale.ROOT);
  }
}
