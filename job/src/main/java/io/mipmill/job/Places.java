package io.mipmill.job;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.manifest.Relocation;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.Query;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Glob;
import io.mipmill.job.storage.InputRoot;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The inputs and the output of a run, found and checked against each other. */
final class Places {
  private final JobSettings settings;
  private final OutputFolder output;
  private final String sizeFolders;
  private final List<InputRoot> inputs = new ArrayList<>();
  private final List<Location> canonicalTops = new ArrayList<>();
  private final List<String> inputsInside = new ArrayList<>();

  private Places(JobSettings settings, OutputFolder output) {
    this.settings = settings;
    this.output = output;
    sizeFolders =
        settings.fingerprints().keySet().stream()
            .map(Places::foldersOf)
            .collect(Collectors.joining(",", "{", "}"));
  }

  static Places resolve(Storage storage, JobSettings settings, OutputFolder output)
      throws IOException {
    var places = new Places(settings, output);
    Location root = storage.canonical(output.root());
    for (String text : settings.inputs()) {
      InputRoot input = InputRoot.find(storage, text);
      Location top = storage.canonical(input.entry().location());
      places.requireApart(root, top, input::mayHold);
      if (places.indexOf(top, globOf(input)) < 0) {
        places.inputs.add(input);
        places.canonicalTops.add(top);
      }
    }
    for (String table :
        settings.query() == null ? List.<String>of() : settings.query().locations()) {
      places.requireApart(root, storage.canonical(storage.locate(table)), folder -> true);
    }
    return places;
  }

  /** Refuses an input that the run would read its own outputs from, overwrite or delete. */
  private void requireApart(Location root, Location top, Predicate<String> mayHold) {
    boolean shardsAtTop = settings.write().hasWholeSamples();
    if (top.equals(root)
        && (shardsAtTop
            || mayHold.test("_mipmill")
            || settings.fingerprints().keySet().stream().anyMatch(mayHold))) {
      throw new JobException(
          "The output " + root + " is also an input. Choose a folder inside or beside it.");
    }
    if (root.contains(top) && !top.equals(root)) {
      if (Glob.of(shardsAtTop ? "shard-*.tar" : sizeFolders).covers(root.relativize(top))) {
        throw new JobException(
            "The input " + top + " would be overwritten by the output. Choose another --output.");
      }
      inputsInside.add(root.relativize(top));
    }
  }

  /** Any size may be a MIP range, whose folders have a level in place of the range, if any. */
  private static String foldersOf(String size) {
    String name = size.replaceAll("[^\\p{Alnum}]", "\\\\$0");
    String stem = size.matches("mip\\d+(-\\d*)?") ? "mip" : name;
    return name + "," + stem + "[0-9]," + stem + "[0-9][0-9]";
  }

  private static String globOf(InputRoot input) {
    return input.glob() == null ? "" : "/" + input.glob();
  }

  private int indexOf(Location canonicalTop, String glob) {
    for (int i = 0; i < inputs.size(); i++) {
      if (canonicalTops.get(i).equals(canonicalTop) && globOf(inputs.get(i)).equals(glob)) {
        return i;
      }
    }
    return -1;
  }

  /**
   * Returns which of the inputs that the manifest knows are this run's under another name.
   *
   * @param notices hears of a {@code --moved-from} that the manifest does not know
   */
  Relocation relocation(Storage storage, Set<String> known, Consumer<String> notices)
      throws IOException {
    List<String> earlier =
        known.stream()
            .filter(name -> !inputNames().contains(name) && name.contains(":"))
            .sorted()
            .toList();
    List<String> movedFrom = settings.movedFrom();
    int count = inputNames().size();
    if (!movedFrom.isEmpty() && count != 1 && count != movedFrom.size()) {
      throw new JobException("Give one --moved-from for each --input, in the same order.");
    }
    List<Relocation.Move> moves = new ArrayList<>();
    for (int i = 0; i < movedFrom.size(); i++) {
      String text = movedFrom.get(i);
      String old = isQuery(text) ? text : storage.locate(text).toString();
      int before = moves.size();
      for (String name : earlier) {
        adoption(storage, name, old, count == 1 ? 0 : i).ifPresent(moves::add);
      }
      if (moves.size() == before) {
        notices.accept(
            "--moved-from %s changes nothing: no output is recorded for that input."
                .formatted(old));
      }
    }
    for (String name : earlier) {
      for (InputRoot input : inputs) {
        String top = topOf(name, input);
        if (!isQuery(name)
            && name.equals(top + globOf(input))
            && isSamePlace(storage, top, input.entry().location())) {
          moves.add(move(name, top, input, false));
        }
      }
    }
    return new Relocation(moves);
  }

  /** Returns the move of an earlier input to one of this run's, if {@code old} names it. */
  private Optional<Relocation.Move> adoption(Storage storage, String name, String old, int input)
      throws IOException {
    if (settings.query() != null || isQuery(name)) {
      // A row's stamp is its own, wherever it lies.
      return name.equals(old) || name.equals(Query.SCHEME + "/" + old)
          ? Optional.of(new Relocation.Move(name, inputNames().get(input), name, name, false))
          : Optional.empty();
    }
    String top = topOf(name, inputs.get(input));
    return name.equals(old) || (!isQuery(old) && isSamePlace(storage, top, Location.parse(old)))
        ? Optional.of(move(name, top, inputs.get(input), true))
        : Optional.empty();
  }

  private static boolean isQuery(String input) {
    return input.startsWith(Query.SCHEME);
  }

  private Relocation.Move move(String name, String top, InputRoot to, boolean isCopy) {
    Location now = to.entry().location();
    // The relative lines of a list start at its folder.
    boolean pointsAtImages = settings.read() == ReadMode.LIST || settings.columns().uri() != null;
    return pointsAtImages && to.entry().kind() == Entry.Kind.FILE
        ? new Relocation.Move(
            name,
            Tree.nameOf(to),
            Location.parse(top).parent().toString(),
            now.parent().toString(),
            isCopy)
        : new Relocation.Move(name, Tree.nameOf(to), top, now.toString(), isCopy);
  }

  /** The folder before the glob of an earlier input, if it had that of this one. */
  private static String topOf(String name, InputRoot input) {
    return name.endsWith(globOf(input))
        ? name.substring(0, name.length() - globOf(input).length())
        : name;
  }

  /** An earlier input may be on a store that is gone, so only the same store is asked. */
  private static boolean isSamePlace(Storage storage, String uri, Location place)
      throws IOException {
    Location other = Location.parse(uri.contains("/") ? uri : uri + "/");
    if (other.equals(place)) {
      return true;
    }
    boolean worthAsking =
        other.isLocal() || other.root().equals(place.root()) || other.name().equals(place.name());
    try {
      return worthAsking && storage.canonical(other).equals(storage.canonical(place));
    } catch (StoreFault unreachable) {
      return false;
    }
  }

  /** Lists the files that lie where this run writes. */
  Listing listOutputs(Cluster cluster, Storage storage, Sink sink) throws IOException {
    Glob glob = Glob.of(sink.outputs(sizeFolders));
    List<InputRoot> roots =
        storage.stat(output.root()).map(top -> new InputRoot(top, glob)).stream().toList();
    Location root = output.root();
    List<Location> tops = List.copyOf(canonicalTops);
    return new Tree(cluster, storage, roots, output.own(""))
        .list(
            file -> {
              if (file.body() instanceof Body.Gap) {
                requireNoDetour(storage, file.file().location(), root, tops);
                return false;
              }
              return true;
            });
  }

  /** A link that leads back up cannot be listed, so no later guard sees the sources behind it. */
  private static void requireNoDetour(
      Storage storage, Location unlisted, Location output, List<Location> inputs) {
    try {
      Location target = storage.canonical(unlisted);
      if (!storage.canonical(output).contains(target)
          && inputs.stream().anyMatch(input -> input.contains(target) || target.contains(input))) {
        throw new JobException(
            "The output's link %s leads to %s, where sources would be overwritten. Remove it, or choose another --output."
                .formatted(unlisted, target));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<InputRoot> inputs() {
    return inputs;
  }

  OutputFolder output() {
    return output;
  }

  /** Returns the inputs that lie in the output folder, as paths relative to it. */
  List<String> inputsInside() {
    return List.copyOf(inputsInside);
  }

  List<String> inputNames() {
    Query query = settings.query();
    return query == null ? inputs.stream().map(Tree::nameOf).toList() : List.of(query.name());
  }
}
