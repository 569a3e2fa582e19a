package io.mipmill.job.manifest;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run's changes to the records of an output folder, on the driver. Records are immutable: a
 * change writes new files, commits their names, and only then deletes what they replace.
 */
public final class Transaction {
  private static final Logger LOG = LoggerFactory.getLogger(Transaction.class);
  private static final int MOST_DELETED_BY_DRIVER = 500;

  private final Cluster cluster;
  private final Claim claim;
  private Commit commit = Commit.EMPTY;
  private Relocation relocation = Relocation.NONE;
  private int step;
  private boolean overlapped;
  private boolean undisturbed;

  private Transaction(Cluster cluster, Claim claim) {
    this.cluster = cluster;
    this.claim = claim;
  }

  /** Takes the folder from whichever run has it. Call {@link #begin} next. */
  public static Transaction claim(
      Cluster cluster, Storage storage, OutputFolder folder, Ticket ticket) throws IOException {
    return new Transaction(cluster, Claim.take(storage, folder, ticket.run(), cluster.takeover()));
  }

  /** Returns a view of the records for a dry run. */
  public static Transaction readOnly(Cluster cluster, Storage storage, OutputFolder folder)
      throws IOException {
    var transaction = new Transaction(cluster, Claim.none(storage, folder));
    transaction.load(
        CommitLog.list(storage, folder), FolderState.read(storage, folder, WriteMode.FILES));
    return transaction;
  }

  /**
   * Finds the latest commit. Unless all is as the last run left it, carries that forward under this
   * run's name, and clears away others' debris.
   *
   * @param seen the state at the time of the ticket
   */
  public void begin(Ticket ticket, FolderState seen, WriteMode write, List<String> inputs)
      throws IOException {
    Storage storage = claim.storage();
    OutputFolder folder = claim.folder();
    CommitLog log = CommitLog.list(storage, folder);
    if (!log.endsBy(claim.run(), step)) {
      throw claim.lost();
    }
    CommitLog earlier = log.before(claim.run());
    overlapped = earlier.latestRun() != ticket.previous();
    FolderState state = seen;
    // The listing may have taken long enough for another run to come and go.
    if (overlapped || seen.version() != FolderState.FORMAT_VERSION) {
      state = FolderState.read(storage, folder, write);
      state.requireWriteMode(storage, folder, write);
    }
    load(log, state);
    boolean atRest = earlier.isAtRest(commit);
    undisturbed =
        atRest
            && !overlapped
            && commit.phase() == Commit.Phase.FINISHED
            && state.isCurrent(write)
            && commit.inputs().containsAll(inputs);
    if (undisturbed) {
      return;
    }
    Set<String> all = new HashSet<>(commit.inputs());
    all.addAll(inputs);
    boolean tidied = commit.phase() != Commit.Phase.FOLDED;
    write(commit.withInputs(all).in(tidied ? Commit.Phase.TIDIED : Commit.Phase.FOLDED));
    state.update(storage, folder, write);
    // Without its marker, a run of format 1 stops.
    List<Entry> markers = folder.list(storage, folder.formatOneMarkers());
    delete(markers.stream().map(Entry::location).toList());
    if (!markers.isEmpty() || !atRest) {
      LOG.info("Taking over {} from a run that has not finished", folder.root());
      claim.letOthersNotice();
    }
    deleteTemporaryFiles(claim.run() - 1);
  }

  private void load(CommitLog log, FolderState state) throws IOException {
    Optional<Commit> latest = log.latest();
    commit = latest.orElse(Commit.EMPTY);
    if (latest.isEmpty() || state.version() == 1) {
      commit = FormatOne.list(claim.storage(), claim.folder()).addedTo(commit);
      commit = commit.withInputs(manifest().inputs(cluster));
    }
  }

  /** Returns the run's right to write, which its tasks carry along. */
  public Claim claim() {
    return claim;
  }

  /** Returns whether no other run has taken the folder. */
  public boolean isHeld() {
    return CommitLog.list(claim.storage(), claim.folder()).endsBy(claim.run(), step);
  }

  /** Returns whether another run had the folder since the ticket, and may know newer sources. */
  public boolean overlapped() {
    return overlapped;
  }

  /** Returns whether the last run ended in good order before this one began. */
  public boolean isUndisturbed() {
    return undisturbed;
  }

  /** Returns every input that a row may come from. */
  public Set<String> inputs() {
    return commit.inputs();
  }

  /** Shows rows under the new names of their inputs from now on; the next fold stores them so. */
  public void relocate(Relocation moves) {
    relocation = moves;
  }

  /** Lists the files that hold the folder's rows now. */
  public Manifest manifest() {
    return Manifest.open(claim.storage(), claim.folder(), commit, relocation);
  }

  /** Commits the files that a fold has made of a manifest, and deletes the journals in it. */
  public void commit(Manifest folded, Fold.Result result) throws IOException {
    claim.verify();
    Set<String> inputs = new HashSet<>(result.inputs());
    write(new Commit(result.files(), inputs, claim.run(), 0, "", Commit.Phase.FOLDED));
    relocation = Relocation.NONE;
    delete(folded.journals().stream().map(Entry::location).toList());
  }

  /** Brings the manifest that users read up to the latest commit. */
  public void publish() throws IOException {
    commit = commit.publishedAs(new Publication(cluster, claim).of(commit));
  }

  /** Notes that everything condemned is deleted. */
  public void tidied() throws IOException {
    if (commit.hasCondemned()) {
      write(commit.in(Commit.Phase.TIDIED));
    }
  }

  /** Notes that the run has left nothing undone, and returns what {@link #sweep} needs. */
  public List<Entry> finish() throws IOException {
    return write(commit.in(Commit.Phase.FINISHED)).entries();
  }

  /** Deletes what no commit needs any more, given the entries of the log. */
  public void sweep(List<Entry> log) throws IOException {
    Storage storage = claim.storage();
    OutputFolder folder = claim.folder();
    Set<Location> needed = new HashSet<>(List.of(CommitLog.entry(folder, claim.run(), step)));
    commit.files().forEach(file -> needed.add(folder.own(file.path())));
    boolean sameRecords = undisturbed && step == 1;
    List<Entry> records =
        sameRecords ? List.of() : folder.list(storage, folder.records(), folder.formatOneLedger());
    delete(
        Stream.concat(log.stream(), records.stream())
            .filter(entry -> entry.kind() == Entry.Kind.FILE)
            .map(Entry::location)
            .filter(file -> !needed.contains(file) && OutputFolder.runOf(file) <= claim.run())
            .toList());
    Set<Location> spent =
        Set.of(
            folder.journal(),
            folder.announcements(),
            folder.formatOneLedger(),
            folder.formatOneMarkers());
    for (Entry child : OutputFolder.children(storage, folder.own(""))) {
      if (child.location().equals(folder.temporary())) {
        deleteTemporaryFiles(claim.run());
        storage.deleteIfEmpty(child.location());
      } else if (spent.contains(child.location())) {
        storage.deleteIfEmpty(child.location());
      }
    }
  }

  private void deleteTemporaryFiles(long lastRun) throws IOException {
    for (Entry debris : OutputFolder.children(claim.storage(), claim.folder().temporary())) {
      if (OutputFolder.runOf(debris.location()) <= lastRun) {
        claim.storage().deleteTree(debris.location());
      }
    }
  }

  /** Returns the log as it was once the commit was in it. */
  private CommitLog write(Commit next) throws IOException {
    Location entry = CommitLog.entry(claim.folder(), claim.run(), ++step);
    boolean written = claim.storage().putIfAbsent(entry, next.toJson(claim.id()));
    CommitLog log = CommitLog.list(claim.storage(), claim.folder());
    if (!written || !log.endsBy(claim.run(), step)) {
      throw claim.lost();
    }
    commit = next;
    LOG.info(
        "Committed step {} of run {}, with {} record files",
        step,
        claim.run(),
        next.files().size());
    return log;
  }

  private void delete(List<Location> files) {
    Claim owner = claim;
    if (claim.folder().root().isLocal() || files.size() <= MOST_DELETED_BY_DRIVER) {
      owner.delete(files.iterator());
    } else {
      cluster
          .spread(files.stream().map(Location::toString).toList())
          .map(Location::parse)
          .foreachPartition(owner::delete);
    }
  }
}
