package io.mipmill.job.storage;

import io.mipmill.job.storage.Retries.Purpose;
import io.mipmill.job.storage.Store.Cursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One folder's listing, a page at a time. After a passing fault it goes on where it was. */
final class FolderReader implements AutoCloseable {
  /** Starts the listing. */
  interface Opener {
    Cursor open() throws IOException;
  }

  private final Retries retries;
  private final Location folder;
  private final Opener opener;
  private @Nullable Cursor cursor;
  private @Nullable Entry last;
  private @Nullable FileFault fault;
  private boolean ended;

  FolderReader(Retries retries, Location folder, Opener opener) {
    this.retries = retries;
    this.folder = folder;
    this.opener = opener;
  }

  Location folder() {
    return folder;
  }

  /** Whether all entries have been given out. */
  boolean isComplete() {
    return ended;
  }

  /** The next entries. If the folder cannot be read on, those before the fault come first. */
  List<Entry> nextPage(int most) throws IOException {
    if (fault != null) {
      throw fault;
    }
    List<Entry> page = new ArrayList<>();
    try {
      while (!ended && page.size() < most) {
        retries.run(Purpose.LIST, folder, () -> readSome(page, most));
      }
    } catch (FileFault e) {
      if (page.isEmpty()) {
        throw e;
      }
      fault = e;
    }
    return page;
  }

  private void readSome(List<Entry> page, int most) throws IOException {
    // Short, so that the time a store may keep failing is counted from its last answer.
    int end = Math.min(most, page.size() + 100);
    try {
      Cursor open = cursor != null ? cursor : resume();
      while (page.size() < end) {
        Entry entry = open.next();
        if (entry == null) {
          ended = true;
          close();
          return;
        }
        page.add(entry);
        last = entry;
      }
    } catch (IOException | RuntimeException e) {
      close();
      if (last != null || retries.store().classify(e) != Store.Trouble.MISSING) {
        throw e;
      }
      ended = true;
    }
  }

  /** A cursor that has failed is useless, so a new one is wound forward to where that was. */
  private Cursor resume() throws IOException {
    Cursor fresh = opener.open();
    cursor = fresh;
    Entry reached = null;
    while (last != null && (reached == null || !isSame(reached, last))) {
      reached = fresh.next();
      if (reached == null) {
        throw new FileFault(folder + " changed while a broken listing was resumed", false);
      }
    }
    return fresh;
  }

  /** An object and a prefix may have the same name. */
  private static boolean isSame(Entry one, Entry other) {
    return one.kind() == other.kind() && one.location().equals(other.location());
  }

  @Override
  public void close() {
    Cleanup.attempt(cursor);
    cursor = null;
  }
}
