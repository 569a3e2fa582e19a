package io.mipmill.job.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.mipmill.job.concurrent.Requests;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Iterator;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A run's right to write to an output folder, which the next run takes away by outbidding it in the
 * {@link CommitLog}. Nobody waits for a lease to expire, and a run that is outbid stops.
 *
 * @param storage stages its writes in this run's own temporary folder
 * @param run a number above those of all earlier runs
 * @param id the same, made unique
 * @param takeover how long a run takes at most to notice that it has lost the folder
 */
public record Claim(Storage storage, OutputFolder folder, long run, String id, Duration takeover)
    implements Serializable {
  // Shared by the tasks of a JVM, so that the store is asked once per executor and interval.
  private static final AtomicReference<Watch> WATCH = new AtomicReference<>(new Watch(""));

  /** Returns a claim for a dry run, which takes nothing and must write nothing. */
  public static Claim none(Storage storage, OutputFolder folder) {
    return new Claim(storage, folder, System.currentTimeMillis(), "", Duration.ZERO);
  }

  /** Takes the folder from any run with a lower number. */
  static Claim take(Storage plain, OutputFolder folder, long run, Duration takeover)
      throws IOException {
    String id = run + "-" + UUID.randomUUID();
    Storage storage = plain.stagingIn(folder.temporary().resolve(id));
    var claim = new Claim(storage, folder, run, id, takeover);
    if (!claim.bid()) {
      throw claim.lost();
    }
    return claim;
  }

  /** The first write, and so the one that tells the user of an output that cannot be written. */
  private boolean bid() throws IOException {
    Location entry = CommitLog.entry(folder, run, 0);
    try {
      return storage.putIfAbsent(entry, ("{\"run\":\"" + id + "\"}\n").getBytes(UTF_8));
    } catch (FileFault | StoreFault e) {
      String message =
          String.valueOf(e.getMessage())
              .replace(entry.toString(), "to the output " + folder.root());
      throw new JobException(
          e instanceof FileFault ? message + ". Choose another --output." : message, e);
    }
  }

  /** Waits until the tasks of an earlier run have noticed this claim. */
  void letOthersNotice() throws InterruptedIOException {
    try {
      Thread.sleep(takeover.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The run was cancelled.");
    }
  }

  /** Returns whether this is the claim of a dry run. */
  public boolean isNone() {
    return id.isEmpty();
  }

  /** Returns a folder for files that only this run needs. */
  public Location scratch() {
    return folder.temporary().resolve(id);
  }

  /** Stops the run if it has lost the folder. */
  public void verify() {
    if (CommitLog.list(storage, folder).latestRun() != run) {
      throw lost();
    }
  }

  /** Returns the failure of a run that has lost the folder. */
  public JobException lost() {
    return new JobException(
        "Another run has taken over the output "
            + folder.root()
            + ", so this one stopped. Let the other run end.");
  }

  /** Like {@link #verify}, but cheap enough for every write. */
  public void verifyNowAndThen() {
    Watch watch = WATCH.updateAndGet(last -> last.id.equals(id) ? last : new Watch(id));
    synchronized (watch) {
      long now = System.nanoTime();
      if (now - watch.dueNanos >= 0) {
        verify();
        watch.dueNanos = now + takeover.toNanos() * 3 / 4;
      }
    }
  }

  /** Removes this run's temporary files. */
  public void tidy() throws IOException {
    storage.deleteTree(scratch());
    storage.deleteIfEmpty(folder.temporary());
  }

  /** Deletes files, several at a time where each is a request. */
  public void delete(Iterator<Location> files) {
    new Requests<Location, Location>(
            files,
            file -> !file.isLocal(),
            file -> {
              storage.delete(file);
              return file;
            })
        .drain(deleted -> {});
  }

  /** When the log is next to be looked at. */
  private static final class Watch {
    final String id;
    long dueNanos = System.nanoTime();

    Watch(String id) {
      this.id = id;
    }
  }
}
