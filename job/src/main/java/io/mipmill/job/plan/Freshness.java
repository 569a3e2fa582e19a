package io.mipmill.job.plan;

import io.mipmill.core.result.FactColumn;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Resamplers;
import io.mipmill.job.listing.Stamp;
import io.mipmill.job.manifest.Checksums;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Manifest;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.Relocation;
import io.mipmill.job.manifest.RowStatus;
import io.mipmill.job.manifest.TileSets;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The one definition of what is due for a source that has rows. */
final class Freshness implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Storage storage;
  private final Location output;
  private final JobSettings settings;
  private final Relocation relocation;
  private final long firstUnfinishedRun;
  private final Resamplers resamplers;
  private final String selection;
  private final List<String> facts;
  private final Set<String> allSizes;

  Freshness(Claim claim, JobSettings settings, Manifest manifest) {
    this.storage = claim.storage();
    this.output = claim.folder().root();
    this.settings = settings;
    resamplers = new Resamplers(settings);
    relocation = manifest.relocation();
    firstUnfinishedRun = manifest.firstUnfinishedRun();
    allSizes = Set.copyOf(settings.fingerprints().keySet());
    selection = settings.resampler().selection();
    facts = settings.resampler().factColumns().stream().map(FactColumn::name).toList();
  }

  Set<String> allSizes() {
    return allSizes;
  }

  /** Returns whether it needs more of a row than the compared columns. */
  boolean needsWholeRows() {
    return relocation.hasCopies()
        || !settings.redo().isEmpty()
        || !selection.isEmpty()
        || !facts.isEmpty();
  }

  /**
   * Returns the work for a source.
   *
   * @param own its current rows
   */
  Work workFor(Item item, List<ManifestRow> own, Map<String, String> taken, FamilyState family)
      throws IOException {
    List<ManifestRow> fresh = new ArrayList<>(own.size());
    Map<ManifestRow.Origin, Boolean> copies = new HashMap<>(0);
    for (ManifestRow row : own) {
      ManifestRow.Origin origin = row.origin();
      if (isToRedo(row) || isJudgedOtherwise(row)) {
        continue;
      }
      boolean same = item.isVersion(origin.uri(), origin.stamp()) || lacksCompanions(item, row);
      if (!same && relocation.hasCopies() && !copies.containsKey(origin)) {
        copies.put(origin, isCopy(item, origin));
      }
      if (same || copies.getOrDefault(origin, false)) {
        fresh.add(row);
      }
    }
    // Tasks that are cut as those of a killed run were, and skip what it stored, fill the same
    // shards.
    boolean resumed =
        settings.write().isPacked()
            && fresh.stream().anyMatch(row -> row.version().run() >= firstUnfinishedRun);
    boolean adopted = copies.containsValue(true);
    if (!resumed && !adopted && !fresh.isEmpty() && fresh.stream().anyMatch(Freshness::isIgnored)) {
      return Work.withoutSizes(item.as(item.path(), new Body.Ignored()));
    }
    Map<String, String> fingerprints = resamplers.fingerprints(item.path());
    Set<String> due = new HashSet<>(0);
    for (String size : allSizes) {
      if (!isDone(size, fingerprints.getOrDefault(size, ""), fresh, family)) {
        due.add(size);
      }
    }
    if (settings.write().hasWholeSamples() && (!due.isEmpty() || hasSizeToPrune(own))) {
      return Work.of(item, allSizes, taken);
    }
    Work work = Work.of(item, Set.copyOf(due), taken);
    fresh.removeIf(row -> due.contains(row.size()) || isIgnored(row));
    boolean lacksFacts =
        !facts.isEmpty()
            && fresh.stream()
                .anyMatch(row -> row.info() != null && !row.facts().described().containsAll(facts));
    if (adopted || lacksFacts) {
      return work.renewing(fresh, lacksFacts);
    }
    return resumed && work.isUnchanged() ? Work.resumed(item) : work;
  }

  /** Returns whether a row's sample is as it should be, but for labels that 1.0 overlooked. */
  static boolean lacksCompanions(Item item, ManifestRow row) {
    ManifestRow.Origin origin = row.origin();
    return row.release().equals(ManifestRow.FIRST_RELEASE)
        && !item.isVersion(origin.uri(), origin.stamp())
        && item.isVersionWithoutCompanions(origin.uri(), origin.stamp(), row.version().run());
  }

  private static boolean isIgnored(ManifestRow row) {
    return row.status() == RowStatus.IGNORED || row.status() == RowStatus.LEFT_OUT;
  }

  /** Whether other limits than today's decided if the image is left out. */
  private boolean isJudgedOtherwise(ManifestRow row) {
    if (row.status() == RowStatus.LEFT_OUT) {
      return !row.fingerprint().equals(selection);
    }
    SourceInfo info = row.info();
    return !selection.isEmpty()
        && info != null
        && allSizes.contains(row.size())
        && settings.resampler().leftOut(info.width(), info.height()).isPresent();
  }

  /** What an earlier release took for no image may be of a format that is asked for now. */
  private boolean isToRedo(ManifestRow row) {
    SourceInfo info = row.info();
    return !settings.redo().isEmpty() && (info == null || settings.redo().contains(info.format()));
  }

  private boolean isDone(
      String size, String fingerprint, List<ManifestRow> fresh, FamilyState family)
      throws IOException {
    int found = 0;
    int expected = 1;
    for (ManifestRow row : fresh) {
      if (row.size().equals(size)) {
        if (row.status() == RowStatus.FAILED
            || (found > 0 && row.renditions() != expected)
            || !row.fingerprint().equals(fingerprint)
            || !isStored(row, family)) {
          return false;
        }
        found++;
        expected = row.renditions();
      }
    }
    return found == expected;
  }

  /** A run that was killed or overtaken may have replaced the file without recording that. */
  private boolean isStored(ManifestRow row, FamilyState family) throws IOException {
    ManifestRow.Output recorded = row.output();
    if (recorded == null) {
      return true;
    }
    Long length = family.stored().get(recorded.path());
    if (length == null || settings.write().isPacked()) {
      return length != null && !recorded.isCutShortAt(length);
    }
    if (!recorded.tiles().isEmpty()) {
      // No checksum covers the tiles, so any announced for another version may be among them.
      for (ManifestRow other : family.rows()) {
        if (other.status() == RowStatus.ANNOUNCED
            && other.outputPath().equals(recorded.path())
            && !(other.origin().stamp().equals(row.origin().stamp())
                && other.fingerprint().equals(row.fingerprint()))) {
          return false;
        }
      }
      List<String> tiles = TileSets.tilesOf(row);
      return family.unnamed().keySet().containsAll(tiles)
          && length
                  + tiles.stream().mapToLong(tile -> family.unnamed().getOrDefault(tile, 0L)).sum()
              == recorded.bytes();
    }
    if (length != recorded.bytes()) {
      return false;
    }
    for (ManifestRow other : family.rows()) {
      ManifestRow.Output rival = other.output();
      if (other.status() == RowStatus.ANNOUNCED
          && rival != null
          && rival.path().equals(recorded.path())
          && rival.bytes() == length
          && !rival.checksum().equals(recorded.checksum())) {
        return recorded.checksum().equals(checksumOf(output.resolve(recorded.path())));
      }
    }
    return true;
  }

  private boolean hasSizeToPrune(List<ManifestRow> own) {
    return settings.prune()
        && own.stream().anyMatch(row -> row.output() != null && !allSizes.contains(row.size()));
  }

  /**
   * Whether a moved or copied file is the one that a row was made from. Copying often keeps the
   * time only to the second. Where it is lost, only the original's content can tell.
   */
  private boolean isCopy(Item item, ManifestRow.Origin origin) throws IOException {
    Stamp was = origin.stamp();
    Stamp is = item.stamp();
    List<String> originals = relocation.originalsOf(item.input(), item.uri());
    if (originals.isEmpty()
        || !(item.body() instanceof Body.WholeFile)
        || !origin.uri().equals(item.uri())
        || was.length() != is.length()) {
      return false;
    }
    boolean rounded = was.modified() % 1000 == 0 || is.modified() % 1000 == 0;
    boolean sameTime =
        rounded ? was.modified() / 1000 == is.modified() / 1000 : was.modified() == is.modified();
    boolean hasTags = !was.etag().isEmpty() && !is.etag().isEmpty();
    return (hasTags ? was.etag().equals(is.etag()) : sameTime)
        || hasSameContent(item, was, originals);
  }

  private boolean hasSameContent(Item item, Stamp was, List<String> originals) throws IOException {
    for (String uri : originals) {
      Location original = Location.parse(uri);
      try {
        if (storage
            .stat(original)
            .filter(file -> was.equals(new Stamp(file.length(), file.modified(), file.etag())))
            .isPresent()) {
          String checksum = checksumOf(original);
          return !checksum.isEmpty() && checksum.equals(checksumOf(item.file().location()));
        }
      } catch (FileFault closedToUs) {
        return false;
      }
    }
    return false;
  }

  /** Empty if the file cannot be read. */
  private String checksumOf(Location location) throws IOException {
    try {
      Optional<Entry> file = storage.stat(location);
      return file.isPresent() ? Checksums.of(storage, file.get()) : "";
    } catch (FileFault e) {
      return "";
    }
  }
}
