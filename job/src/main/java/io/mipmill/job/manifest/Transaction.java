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
    transaction.load(CommitLog.list(storage, folder), State.read(storage, folder, WriteMode.FILES));
    return transaction;
  }

  /** Carries the latest commit forward under this run's name, and clears away others' debris. */
  public void begin(Ticket ticket, State state, WriteMode write, List<String> inputs)
      throws IOException {
    Storage storage = claim.storage();
    OutputFolder folder = claim.folder();
    CommitLog log = CommitLog.list(storage, folder);
    if (!log.endsBy(claim.run(), step)) {
      throw claim.lost();
    }
    overlapped = log.before(claim.run()).latestRun() != ticket.previous();
    load(log, state);
    Set<String> all = new HashSet<>(commit.inputs());
    all.addAll(inputs);
    boolean tidied = commit.phase() != Commit.Phase.FOLDED;
    write(commit.withInputs(all).in(tidied ? Commit.Phase.TIDIED : Commit.Phase.FOLDED));
    state.update(storage, folder, write);
    // Without its marker, a run of format 1 stops.
    List<Entry> markers = folder.list(storage, folder.formatOneMarkers());
    delete(markers.stream().map(Entry::location).toList());
    if (!markers.isEmpty() || !log.before(claim.run()).isAtRest()) {
      LOG.info("Taking over {} from a run that has not finished", folder.root());
      claim.letOthersNotice();
    }
    for (Entry debris : folder.list(storage, folder.temporary())) {
      if (OutputFolder.runOf(debris.location()) < claim.run()) {
        storage.deleteTree(debris.location());
      }
    }
  }

  private void load(CommitLog log, State state) throws IOException {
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

  /** Notes that the run has left nothing undone, and deletes what no commit needs any more. */
  public void finish() throws IOException {
    Storage storage = claim.storage();
    OutputFolder folder = claim.folder();
    write(commit.in(Commit.Phase.FINISHED));
    Set<Location> needed = new HashSet<>(List.of(CommitLog.entry(folder, claim.run(), step)));
    commit.files().forEach(file -> needed.add(folder.own(file.path())));
    Location[] replaced = {folder.commits(), folder.records(), folder.formatOneLedger()};
    delete(
        folder.list(storage, replaced).stream()
            .filter(entry -> entry.kind() == Entry.Kind.FILE)
            .map(Entry::location)
            .filter(file -> !needed.contains(file) && OutputFolder.runOf(file) <= claim.run())
            .toList());
    claim.tidy();
    Set<Location> spent =
        Set.of(
            folder.journal(),
            folder.announcements(),
            folder.formatOneLedger(),
            folder.formatOneMarkers());
    for (Entry child : OutputFolder.children(storage, folder.own(""))) {
      if (spent.contains(child.location())) {
        storage.deleteIfEmpty(child.location());
      }
    }
  }

  private void write(Commit next) throws IOException {
    if (!isHeld()
        || !claim
            .storage()
            .putIfAbsent(
                CommitLog.entry(claim.folder(), claim.run(), ++step), next.toJson(claim.id()))
        || !isHeld()) {
      throw claim.lost();
    }
    commit = next;
    LOG.info(
        "Committed step {} of run {}, with {} record files",
        step,
        claim.run(),
        next.files().size());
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
