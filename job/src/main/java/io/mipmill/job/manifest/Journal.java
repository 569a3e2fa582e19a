package io.mipmill.job.manifest;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Saves a task's rows as it goes, so that a killed run keeps the work that it finished. */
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
  private final List<Row> rows = new ArrayList<>();
  private long savedAt = System.currentTimeMillis();
  private int files;

  /** Starts the journal of one attempt at a task. */
  public Journal(Claim claim, long attempt) {
    this.claim = claim;
    this.attempt = attempt;
  }

  /** Returns the version for this journal's rows. */
  public Row.Version version() {
    return new Row.Version(claim.run(), attempt);
  }

  /** Adds all rows of one source, whose outputs are stored already. */
  public void add(List<Row> ofOneSource) {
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

  /** Saves the rows added so far. */
  public void save() throws IOException {
    if (rows.isEmpty()) {
      return;
    }
    var file = new RowFile();
    for (Row row : rows) {
      file.add(row);
    }
    claim.verifyNowAndThen();
    String name = claim.id() + "-" + attempt + "-" + files++ + ".parquet";
    file.put(claim.storage(), claim.folder().journal().resolve(name));
    rows.clear();
    savedAt = System.currentTimeMillis();
  }
}
