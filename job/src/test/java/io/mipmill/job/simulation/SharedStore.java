package io.mipmill.job.simulation;

import java.io.IOException;

/** The store that the runs of one schedule share. */
final class SharedStore {
  private volatile Contents contents;
  private long clock;

  /** What one request does to the store, in one step. */
  interface Change {
    Contents apply(Contents before, long now) throws IOException;
  }

  SharedStore(Contents contents) {
    this.contents = contents;
    clock =
        contents.below("/").values().stream().mapToLong(Contents.Node::modified).max().orElse(0);
  }

  Contents contents() {
    return contents;
  }

  /** No two changes have the same time. */
  synchronized void apply(Change change) throws IOException {
    clock = Math.max(clock + 1, System.currentTimeMillis());
    contents = change.apply(contents, clock);
  }
}
