package io.mipmill.job.plan;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.manifest.Family;
import io.mipmill.job.manifest.Row;
import io.mipmill.job.manifest.Scope;
import io.mipmill.job.manifest.Settlement;
import io.mipmill.job.manifest.Status;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Compares one family of sources with what the manifest and the output folder hold of it. */
public final class Comparison implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Storage storage;
  private final JobSettings settings;
  private final Scope scope;
  private final long firstUnfinishedRun;
  private final Map<String, String> fingerprints;
  private final Set<String> allSizes;

  /** Prepares the comparison for a run. */
  public Comparison(Storage storage, JobSettings settings, Scope scope, long firstUnfinishedRun) {
    this.firstUnfinishedRun = firstUnfinishedRun;
    this.storage = storage;
    this.settings = settings;
    this.scope = scope;
    fingerprints = settings.fingerprints();
    allSizes = Set.copyOf(fingerprints.keySet());
  }

  JobSettings settings() {
    return settings;
  }

  /** Returns the work for each source of a family that has no history. */
  List<Work> decide(List<Item> items) throws IOException {
    Item first = items.get(0);
    return items.size() == 1 && first.isReadable()
        ? List.of(Work.of(first, allSizes, Map.of()))
        : decide(items, List.of(), Map.of());
  }

  /**
   * Returns the work for each source.
   *
   * @param stored the length of each output that exists, by path
   */
  List<Work> decide(Iterable<Item> items, Iterable<Row> rows, Map<String, Long> stored)
      throws IOException {
    Map<String, List<Row>> history = new HashMap<>();
    for (Row row : Settlement.of(rows, settings.write())) {
      if (row.status().isCurrent()) {
        history.computeIfAbsent(row.source(), path -> new ArrayList<>()).add(row);
      }
    }
    List<Work> work = new ArrayList<>();
    Map<String, List<Item>> rivals = new TreeMap<>();
    Set<List<Object>> seen = new HashSet<>();
    for (Item item : items) {
      // Overlapping inputs, or a line that a list repeats, name one source twice.
      if (!seen.add(List.of(item.path(), item.file().location(), item.body()))) {
        continue;
      }
      if (item.isReadable()) {
        rivals.computeIfAbsent(item.path(), path -> new ArrayList<>()).add(item);
      } else {
        work.add(Work.withoutSizes(item));
      }
    }
    for (List<Item> sameName : rivals.values()) {
      String path = sameName.get(0).path();
      List<Row> own = history.getOrDefault(path, List.of());
      sameName.sort(precedence(own));
      Item winner = sameName.get(0);
      work.add(decide(winner, own, takenFrom(path, rivals.keySet(), history), stored));
      for (Item loser : sameName.subList(1, sameName.size())) {
        work.add(Work.colliding(loser, collision(loser, winner.uri()) + " Rename one of them."));
      }
    }
    return work;
  }

  private Work decide(Item item, List<Row> own, Map<String, String> taken, Map<String, Long> stored)
      throws IOException {
    if (settings.force() || own.isEmpty()) {
      return Work.of(item, allSizes, taken);
    }
    Optional<String> owner = ownerFromOtherInput(item, own);
    if (owner.isPresent()) {
      return Work.colliding(
          item, collision(item, owner.get()) + " Choose another --output, or give --force.");
    }

    List<Row> fresh =
        own.stream()
            .filter(row -> item.isVersion(row.origin().uri(), row.origin().stamp()))
            .toList();
    // Tasks that are cut as those of a killed run were, and skip what it stored, fill the same
    // shards.
    boolean resumed =
        settings.write() != WriteMode.FILES
            && fresh.stream().anyMatch(row -> row.version().run() >= firstUnfinishedRun);
    if (!resumed && fresh.stream().anyMatch(row -> row.status() == Status.IGNORED)) {
      return Work.withoutSizes(item.as(item.path(), new Body.Ignored()));
    }
    Set<String> due = new HashSet<>(allSizes);
    due.removeIf(size -> isDone(size, fresh, stored));
    boolean whole = settings.write() == WriteMode.TAR && (!due.isEmpty() || hasSizeToPrune(own));
    Work work = Work.of(item, whole ? allSizes : Set.copyOf(due), taken);
    return resumed && work.isUnchanged() ? Work.resumed(item) : work;
  }

  private boolean isDone(String size, List<Row> fresh, Map<String, Long> stored) {
    List<Row> rows = fresh.stream().filter(row -> row.size().equals(size)).toList();
    return !rows.isEmpty()
        && rows.stream()
            .allMatch(
                row ->
                    row.status() != Status.FAILED
                        && row.renditions() == rows.size()
                        && row.fingerprint().equals(fingerprints.get(size))
                        && isStored(row, stored));
  }

  /** The length gives away a file that a killed run replaced before it could say so. */
  private boolean isStored(Row row, Map<String, Long> stored) {
    Row.Output output = row.output();
    if (output == null) {
      return true;
    }
    Long length = stored.get(output.path());
    return length != null && (settings.write() != WriteMode.FILES || length == output.bytes());
  }

  private boolean hasSizeToPrune(List<Row> own) {
    return settings.prune() && own.stream().anyMatch(row -> !fingerprints.containsKey(row.size()));
  }

  /** Whoever has the outputs keeps them. The rest of the order does not depend on the listing's. */
  private Comparator<Item> precedence(List<Row> own) {
    return Comparator.<Item, Boolean>comparing(
            item -> own.stream().noneMatch(row -> isOutputOf(row, item)))
        .thenComparing(item -> scope.inputs().indexOf(item.input()))
        .thenComparing(Item::uri)
        .thenComparingLong(Item::offset);
  }

  private static boolean isOutputOf(Row row, Item item) {
    return row.status() == Status.OK && row.origin().uri().equals(item.uri());
  }

  /** Another command's source of this name keeps its outputs, unless it has moved or gone. */
  private Optional<String> ownerFromOtherInput(Item item, List<Row> own) throws IOException {
    for (Row row : own) {
      if (row.status() == Status.OK && !scope.covers(row) && !isOutputOf(row, item)) {
        String uri = row.origin().uri();
        try {
          return storage.stat(Location.parse(uri)).map(exists -> uri);
        } catch (FileFault e) {
          return Optional.of(uri);
        }
      }
    }
    return Optional.empty();
  }

  /** A name belongs to the source that has written it, or else to the source that bears it. */
  private Map<String, String> takenFrom(
      String path, Set<String> listed, Map<String, List<Row>> history) {
    if (settings.write() != WriteMode.FILES) {
      return Map.of();
    }
    Map<String, String> owners = new HashMap<>();
    listed.forEach(source -> owners.put(source, source));
    for (List<Row> rows : history.values()) {
      for (Row row : rows) {
        Row.Output output = row.output();
        if (output != null && (listed.contains(row.source()) || !scope.covers(row))) {
          owners.put(Family.withinSize(output.path()), row.source());
        }
      }
    }
    owners.values().removeIf(path::equals);
    return Map.copyOf(owners);
  }

  private static String collision(Item item, String ownerUri) {
    return "The name of this source in " + item.uri() + " is taken by one in " + ownerUri + ".";
  }
}
