package io.mipmill.job.plan;

import io.mipmill.job.listing.Item;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.NameStem;
import io.mipmill.job.manifest.Retention;
import io.mipmill.job.manifest.RowMerge;
import io.mipmill.job.manifest.RowStatus;
import io.mipmill.job.manifest.RunScope;
import io.mipmill.job.manifest.TileSets;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.Query;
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
  private final RunScope scope;
  private final Retention retention;
  private final Freshness freshness;
  private final boolean hasAnnounced;

  /** Prepares the comparison for a run. */
  public Comparison(Claim claim, JobSettings settings, Retention retention, Manifest manifest) {
    this.storage = claim.storage();
    this.settings = settings;
    this.retention = retention;
    scope = retention.scope();
    freshness = new Freshness(claim, settings, manifest);
    hasAnnounced = manifest.hasAnnounced();
  }

  boolean hasTiles() {
    return settings.resampler().sizes().stream().anyMatch(size -> size.kind().isTileSet());
  }

  JobSettings settings() {
    return settings;
  }

  /** Returns whether it needs more of a row than the compared columns. */
  boolean needsWholeRows() {
    return hasAnnounced || hasTiles() || freshness.needsWholeRows();
  }

  /** Returns the work for each source, and enters it and what would be deleted in a census. */
  List<Work> decide(FamilyState family, Census census) throws IOException {
    List<ManifestRow> settled = RowMerge.of(family.rows(), settings.write());
    List<Work> work = decide(family, settled);
    if (settings.dryRun() && retention.prune() && !settings.write().isPacked()) {
      work =
          work.stream()
              .map(
                  each ->
                      each.replacing(
                          settled.stream()
                              .filter(
                                  row ->
                                      row.status() == RowStatus.OK
                                          && isRemade(row, List.of(each))
                                          && TileSets.folderOf(row).isEmpty())
                              .toList()))
              .toList();
    }
    for (Work each : work) {
      census.add(each);
      if (settings.write().hasWholeSamples()
          && each.isUnchanged()
          && settled.stream()
              .anyMatch(
                  row ->
                      row.status() == RowStatus.OK
                          && Freshness.lacksCompanions(each.item(), row))) {
        census.add(Census.Count.UNLABELLED, 1);
      }
      if (each.isIgnored()
          && settled.stream()
              .anyMatch(
                  row ->
                      row.status() == RowStatus.LEFT_OUT
                          && row.source().equals(each.item().path()))) {
        census.add(Census.Count.LEFT_OUT, 1);
      }
    }
    Set<String> unknown = family.unknown();
    unknown.forEach(census::addUnknown);
    if (!unknown.isEmpty() && work.stream().anyMatch(each -> !each.sizes().isEmpty())) {
      census.add(Census.Count.IN_THE_WAY, unknown.size());
    }
    foreseeDeletions(settled, work, census);
    return work;
  }

  private List<Work> decide(FamilyState family, List<ManifestRow> settled) throws IOException {
    List<Item> items = family.items();
    // Most families are one source and its own rows.
    if (items.size() == 1 && items.get(0).isReadable() && isAllCurrentOf(items.get(0), settled)) {
      return List.of(decide(items.get(0), settled, Map.of(), family));
    }
    Map<String, List<ManifestRow>> history = new HashMap<>();
    for (ManifestRow row : settled) {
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
      List<ManifestRow> own = history.getOrDefault(path, List.of());
      sameName.sort(precedence(own));
      Item winner = sameName.get(0);
      work.add(decide(winner, own, takenFrom(path, rivals.keySet(), history), family));
      for (Item loser : sameName.subList(1, sameName.size())) {
        work.add(Work.colliding(loser, collision(loser, winner.uri()) + " Rename one of them."));
      }
    }
    return work;
  }

  private static boolean isAllCurrentOf(Item item, List<ManifestRow> rows) {
    for (ManifestRow row : rows) {
      if (!row.status().isCurrent() || !row.source().equals(item.path())) {
        return false;
      }
    }
    return true;
  }

  private Work decide(
      Item item, List<ManifestRow> own, Map<String, String> taken, FamilyState family)
      throws IOException {
    if (settings.force() || own.isEmpty()) {
      return Work.of(item, freshness.allSizes(), taken);
    }
    Optional<ManifestRow.Origin> owner = ownerFromOtherInput(item, own);
    if (owner.isPresent()) {
      return Work.colliding(
          item,
          collision(item, owner.get().uri())
              + " If this input is a copy of that one, give --moved-from "
              + owner.get().input()
              + ". Otherwise choose another --output, or give --force.");
    }
    return freshness.workFor(item, own, taken, family);
  }

  private void foreseeDeletions(List<ManifestRow> settled, List<Work> work, Census census) {
    List<ManifestRow> judged = settled;
    if (retention.prune()) {
      Set<String> listed = new HashSet<>();
      work.forEach(each -> listed.add(each.item().path()));
      judged = retention.judge(settled, listed);
      census.add(Census.Count.REJUDGED, judged.equals(settled) ? 0 : 1);
      for (ManifestRow row : settled) {
        retention.otherNaming(row, listed).ifPresent(census::addOtherNaming);
        boolean held = row.output() != null && row.status() != RowStatus.ANNOUNCED;
        census.add(Census.Count.HELD, held && scope.covers(row) ? 1 : 0);
      }
    }
    for (ManifestRow row : judged) {
      if (row.status() == RowStatus.PRUNED && retention.prune() && scope.covers(row)) {
        census.addPrunedInput(row.origin().input());
      }
      if (row.status().isCondemned()) {
        census.add(
            row.status() == RowStatus.PRUNED ? Census.Count.PRUNED : Census.Count.REPLACED, 1);
      } else if (settings.write().isPacked() && row.status().isLive() && isRemade(row, work)) {
        boolean wanted = retention.sizes().contains(row.size());
        boolean pruned = !wanted && retention.prune() && scope.covers(row);
        census.add(pruned ? Census.Count.PRUNED : Census.Count.REPLACED, 1);
        census.add(Census.Count.DROPPED, wanted || pruned ? 0 : 1);
      }
    }
  }

  private boolean isRemade(ManifestRow row, List<Work> work) {
    for (Work each : work) {
      if (!each.sizes().isEmpty() && each.item().path().equals(row.source())) {
        return row.output() != null
            && (settings.write().hasWholeSamples() || each.sizes().contains(row.size()));
      }
    }
    return false;
  }

  /** Whoever has the outputs keeps them. The rest of the order does not depend on the listing's. */
  private Comparator<Item> precedence(List<ManifestRow> own) {
    return Comparator.<Item, Boolean>comparing(
            item -> own.stream().noneMatch(row -> isOutputOf(row, item)))
        .thenComparing(item -> scope.inputs().indexOf(item.input()))
        .thenComparing(Item::uri)
        .thenComparingLong(Item::offset);
  }

  private static boolean isOutputOf(ManifestRow row, Item item) {
    ManifestRow.Origin origin = row.origin();
    return row.status() == RowStatus.OK
        && (origin.uri().equals(item.uri()) || item.isVersion(origin.uri(), origin.stamp()));
  }

  /** Another command's source of this name keeps its outputs, unless it has moved or gone. */
  private Optional<ManifestRow.Origin> ownerFromOtherInput(Item item, List<ManifestRow> own)
      throws IOException {
    for (ManifestRow row : own) {
      if (row.status() == RowStatus.OK && !scope.covers(row) && !isOutputOf(row, item)) {
        ManifestRow.Origin origin = row.origin();
        try {
          return origin.uri().startsWith(Query.SCHEME)
              ? Optional.of(origin)
              : storage.stat(Location.parse(origin.uri())).map(exists -> origin);
        } catch (FileFault e) {
          return Optional.of(origin);
        }
      }
    }
    return Optional.empty();
  }

  /** A name belongs to the source that has written it, or else to the source that bears it. */
  private Map<String, String> takenFrom(
      String path, Set<String> listed, Map<String, List<ManifestRow>> history) {
    if (settings.write().isPacked()) {
      return Map.of();
    }
    Map<String, String> owners = new HashMap<>();
    listed.forEach(source -> owners.put(source, source));
    for (List<ManifestRow> rows : history.values()) {
      for (ManifestRow row : rows) {
        ManifestRow.Output output = row.output();
        if (output != null && (listed.contains(row.source()) || !scope.covers(row))) {
          owners.put(NameStem.withinSize(output.path()), row.source());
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
