package io.mipmill.job.manifest;

import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A run's right to write to an output folder: a marker file that the next run takes away. Nobody
 * waits for a lease to expire, and a run that has lost its marker stops.
 *
 * @param storage stages its writes in this run's own temporary folder
 * @param run a number above those of all earlier runs
 * @param id the same, made unique
 * @param tookOver whether an earlier run was killed, failed or is still going
 */
public record Claim(Storage storage, OutputFolder folder, long run, String id, boolean tookOver)
    implements Serializable {
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);
  private static final Duration GRACE = CHECK_INTERVAL.plusMillis(300);

  // Shared by the tasks of a JVM, so that the store is asked once per executor and interval.
  private static final AtomicReference<Watch> WATCH = new AtomicReference<>(new Watch(""));

  /** Returns a claim for a dry run, which takes nothing and must write nothing. */
  public static Claim none(Storage storage, OutputFolder folder) {
    return new Claim(storage, folder, System.currentTimeMillis(), "", false);
  }

  /** Takes the folder from whichever run has it, and clears away what that left. */
  public static Claim take(Storage plain, OutputFolder folder, State state) throws IOException {
    long run = Math.max(System.currentTimeMillis(), state.run() + 1);
    for (Entry marker : folder.list(plain, folder.running())) {
      run = Math.max(run, runOf(marker.location()) + 1);
    }
    String id = run + "-" + UUID.randomUUID();
    Storage storage = plain.stagingIn(folder.temporary().resolve(id));
    mark(storage, folder, id);
    // Of two runs that start together, at least one sees the other, and the earlier gives way.
    List<Location> others = others(OutputFolder.children(storage, folder.running()), id);
    var claim = new Claim(storage, folder, run, id, !others.isEmpty());
    for (Location other : others) {
      boolean isLater = runOf(other) >= run && other.name().compareTo(id) > 0;
      storage.delete(isLater ? folder.running().resolve(id) : other);
    }
    if (claim.tookOver) {
      letOthersNotice();
      claim.verify();
    }
    new State(state.write(), run).write(storage, folder);
    for (Location debris : others(folder.list(storage, folder.temporary()), id)) {
      storage.deleteTree(debris);
    }
    return claim;
  }

  /** The first write, and so the one that tells the user of an output that cannot be written. */
  private static void mark(Storage storage, OutputFolder folder, String id) throws IOException {
    Location marker = folder.running().resolve(id);
    try {
      storage.put(marker, new byte[0]);
    } catch (FileFault | StoreFault e) {
      String message =
          String.valueOf(e.getMessage())
              .replace(marker.toString(), "to the output " + folder.root());
      throw new JobException(
          e instanceof FileFault ? message + ". Choose another --output." : message, e);
    }
  }

  private static List<Location> others(List<Entry> entries, String id) {
    return entries.stream().map(Entry::location).filter(own -> !own.name().equals(id)).toList();
  }

  /** The run that a marker or a journal belongs to. */
  static long runOf(Location file) {
    String digits = file.name().replaceFirst("\\D.*", "");
    return digits.isEmpty() ? 0 : Long.parseLong(digits);
  }

  private static void letOthersNotice() throws InterruptedIOException {
    try {
      Thread.sleep(GRACE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The run was cancelled.");
    }
  }

  /** Lists the files that hold the folder's rows now. */
  public Manifest manifest() {
    return Manifest.open(storage, folder);
  }

  /** Returns a folder for files that only this run needs. */
  public Location scratch() {
    return folder.temporary().resolve(id);
  }

  /** Stops the run if it has lost the folder. */
  public void verify() throws IOException {
    if (storage.stat(folder.running().resolve(id)).isEmpty()) {
      throw new JobException(
          "Another run has taken over the output "
              + folder.root()
              + ", so this one stopped. Its finished work is kept; let the other run end.");
    }
  }

  /** Like {@link #verify}, but cheap enough for every write. */
  public void verifyNowAndThen() throws IOException {
    Watch watch = WATCH.updateAndGet(last -> last.id.equals(id) ? last : new Watch(id));
    synchronized (watch) {
      long now = System.nanoTime();
      if (now - watch.dueNanos >= 0) {
        verify();
        watch.dueNanos = now + CHECK_INTERVAL.toNanos();
      }
    }
  }

  /** Removes the temporary files of a run that has failed, as far as the store allows. */
  public void tidyAfter(Exception failure) {
    try {
      tidy();
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
  }

  private void tidy() throws IOException {
    storage.deleteTree(scratch());
    storage.deleteIfEmpty(folder.temporary());
  }

  /** Says that the run has left nothing undone. */
  public void release() throws IOException {
    tidy();
    storage.delete(folder.running().resolve(id));
    storage.deleteIfEmpty(folder.running());
  }

  /** When a run's marker is next to be looked for. */
  private static final class Watch {
    final String id;
    long dueNanos = System.nanoTime();

    Watch(String id) {
      this.id = id;
    }
  }
}
