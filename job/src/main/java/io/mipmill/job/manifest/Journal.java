package io.mipmill.job.manifest;

import io.mipmill.job.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Saves a task's rows as it goes, so that a killed run keeps the work that it finished. Before the
 * task writes a file it announces it here, so that a later run knows whose that file is.
 */
public final class Journal {
  private static final long SHORTEST_INTERVAL_MILLIS = 500;
  // On a remote store, each file holds up its task and later costs the fold several requests.
  private static final long SHORTEST_REMOTE_INTERVAL_MILLIS = 2000;
  private static final long LONGEST_INTERVAL_MILLIS = 300_000;
  private static final int MOST_ROWS = 20_000;

  /** The interval is this part of the run so far: a long run loses little and leaves few files. */
  private static final int AGE_PER_INTERVAL = 20;

  private final Claim claim;
  private final long attempt;
  private final List<ManifestRow> rows = new ArrayList<>();
  private final List<Location> kept = new ArrayList<>();
  private final AtomicInteger announcements = new AtomicInteger();
  private long savedAt = System.currentTimeMillis();
  private int files;

  /** Starts the journal of one attempt at a task. */
  public Journal(Claim claim, long attempt) {
    this.claim = claim;
    this.attempt = attempt;
  }

  /** Returns the version for this journal's rows. */
  public ManifestRow.Version version() {
    return new ManifestRow.Version(claim.run(), attempt);
  }

  /** Announces the outputs of these rows, from any thread, and returns the announcement. */
  public Location announce(List<ManifestRow> upcoming) throws IOException {
    return put(
        upcoming.stream().map(row -> row.with(RowStatus.ANNOUNCED)).toList(),
        claim.folder().announcements(),
        announcements.getAndIncrement());
  }

  /** Notes that all outputs of an announcement have been {@linkplain #add added}. */
  public void kept(Location announcement) {
    kept.add(announcement);
  }

  /** Adds all rows of one source, whose outputs are stored already. */
  public void add(List<ManifestRow> ofOneSource) {
    rows.addAll(ofOneSource);
  }

  /**
   * Saves the rows if it is time. Never call it between the sources of one shard: recorded in part,
   * the shard would stay while its other samples were made a second time.
   */
  public void saveIfDue() throws IOException {
    long now = System.currentTimeMillis();
    long interval = Math.min((now - claim.run()) / AGE_PER_INTERVAL, LONGEST_INTERVAL_MILLIS);
    long shortest =
        claim.folder().root().isLocal()
            ? SHORTEST_INTERVAL_MILLIS
            : SHORTEST_REMOTE_INTERVAL_MILLIS;
    if (rows.size() >= MOST_ROWS || now - savedAt >= Math.max(interval, shortest)) {
      save();
    }
  }

  /** Saves the rows added so far, and withdraws the announcements that they make needless. */
  public void save() throws IOException {
    if (!rows.isEmpty()) {
      put(rows, claim.folder().journal(), files++);
      rows.clear();
      savedAt = System.currentTimeMillis();
    }
    if (!kept.isEmpty()) {
      claim.verifyNowAndThen();
      claim.delete(kept.iterator());
      kept.clear();
    }
  }

  private Location put(List<ManifestRow> content, Location folder, int number) throws IOException {
    var file = new RowFile();
    for (ManifestRow row : content) {
      file.add(row);
    }
    Location location = folder.resolve(claim.id() + "-" + attempt + "-" + number + ".parquet");
    claim.verifyNowAndThen();
    file.put(claim, location, false);
    return location;
  }
}
