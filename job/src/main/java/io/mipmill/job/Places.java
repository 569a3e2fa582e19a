package io.mipmill.job;

import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.storage.Glob;
import io.mipmill.job.storage.InputRoot;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The inputs and the output of a run, found and checked against each other.
 *
 * @param sizeFolders a glob for the folders that the sizes write to
 */
record Places(
    List<InputRoot> inputs, OutputFolder output, String sizeFolders, @Nullable String query) {
  static Places resolve(Storage storage, JobSettings settings) throws IOException {
    List<InputRoot> inputs = new ArrayList<>();
    for (String input : settings.inputs()) {
      inputs.add(InputRoot.find(storage, input));
    }
    Location output = storage.locate(settings.output());
    String sizeFolders =
        settings.fingerprints().keySet().stream()
            .map(Places::foldersOf)
            .collect(Collectors.joining(",", "{", "}"));
    var places =
        new Places(
            List.copyOf(inputs),
            new OutputFolder(output),
            sizeFolders,
            settings.query() == null ? null : settings.query().name());
    for (InputRoot input : inputs) {
      places.requireApart(storage, input, settings);
    }
    return places;
  }

  /** Refuses an input that the run would read its own outputs from, overwrite or delete. */
  private void requireApart(Storage storage, InputRoot input, JobSettings settings)
      throws IOException {
    Location top = storage.withoutLinks(input.entry().location());
    Location root = storage.withoutLinks(output.root());
    boolean tar = settings.write() == WriteMode.TAR;
    if (top.equals(root)
        && (tar
            || input.mayHold("_mipmill")
            || settings.fingerprints().keySet().stream().anyMatch(input::mayHold))) {
      throw new JobException(
          "The output " + root + " is also an input. Choose a folder inside or beside it.");
    }
    Glob written = Glob.of(tar ? "shard-*.tar" : sizeFolders);
    if (root.contains(top) && written.covers(root.relativize(top))) {
      throw new JobException(
          "The input " + top + " would be overwritten by the output. Choose another --output.");
    }
  }

  /** Any size may be a MIP range, whose folders have a level in place of the range, if any. */
  private static String foldersOf(String size) {
    String name = size.replaceAll("[^\\p{Alnum}]", "\\\\$0");
    String stem = size.matches("mip\\d+(-\\d*)?") ? "mip" : name;
    return name + "," + stem + "[0-9]," + stem + "[0-9][0-9]";
  }

  List<String> inputNames() {
    return query == null ? inputs.stream().map(Tree::nameOf).toList() : List.of(query);
  }
}
