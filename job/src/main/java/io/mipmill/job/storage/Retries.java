package io.mipmill.job.storage;

import io.mipmill.job.storage.Store.Trouble;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Decides for one store, within one run and JVM, what a fault costs: another attempt, one file, or
 * the job.
 */
final class Retries {
  /** So many unreadable files in a row say more about the store than about the files. */
  static final int LONGEST_BAD_STREAK = 1000;

  private static final int SHORTEST_SLOW_STREAK = 5;
  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final int MOST_DOUBLINGS = 6;
  // A write misses its temporary file when another run has just swept it away.
  private static final int ATTEMPTS_AFTER_SWEEP = 5;

  private final Store store;
  private final Secrets secrets;
  private final long patienceNanos;
  private int badStreak;
  private long badStreakNanos;
  // Once set, other threads and Spark's task retries fail at once instead of each waiting anew.
  private volatile @Nullable String death;

  /** One attempt at an operation. */
  interface Attempt<T> {
    T run() throws IOException;
  }

  /** An attempt without a result. */
  interface Step {
    void run() throws IOException;
  }

  /** What an operation is for, which decides who is to blame for its fault. */
  enum Purpose {
    READ("read"),
    LIST("list"),
    WRITE("write"),
    DELETE("delete");

    private final String verb;

    Purpose(String verb) {
      this.verb = verb;
    }
  }

  Retries(Store store, Secrets secrets, Duration patience) {
    this.store = store;
    this.secrets = secrets;
    this.patienceNanos = patience.toNanos();
  }

  Store store() {
    return store;
  }

  void run(Purpose purpose, Location location, Step step) throws IOException {
    call(
        purpose,
        location,
        () -> {
          step.run();
          return true;
        });
  }

  /** Runs the attempt until it succeeds or ends in a {@link FileFault} or {@link StoreFault}. */
  <T> T call(Purpose purpose, Location location, Attempt<T> attempt) throws IOException {
    long start = System.nanoTime();
    for (int attempts = 1; ; attempts++) {
      String dead = death;
      if (dead != null) {
        throw new StoreFault(dead);
      }
      try {
        T result = attempt.run();
        if (purpose == Purpose.READ) {
          endBadStreak();
        }
        return result;
      } catch (FileFault | StoreFault e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException("Interrupted at " + location);
        }
        // A long transfer that breaks off was not a long outage.
        if (attempts == 1 && store.classify(e) == Trouble.TRANSIENT && !Causes.isTimeout(e)) {
          start = System.nanoTime();
        }
        throwUnlessWorthRetrying(purpose, location, e, attempts, System.nanoTime() - start);
      }
      sleep(FIRST_PAUSE_MILLIS << Math.min(attempts - 1, MOST_DOUBLINGS));
    }
  }

  private void throwUnlessWorthRetrying(
      Purpose purpose, Location location, Exception thrown, int attempts, long spentNanos)
      throws IOException {
    Trouble trouble = store.classify(thrown);
    String message =
        "Cannot %s %s: %s".formatted(purpose.verb, location, secrets.mask(Causes.describe(thrown)));
    boolean reading = purpose == Purpose.READ || purpose == Purpose.LIST;
    if (trouble == Trouble.TRANSIENT) {
      if (spentNanos >= patienceNanos) {
        long seconds = Duration.ofNanos(spentNanos).toSeconds();
        throw die(message + ". Gave up after " + seconds + " s: check that the store is up.");
      }
    } else if (reading && trouble != Trouble.PERMANENT) {
      if (purpose == Purpose.READ) {
        extendBadStreak(message, spentNanos);
      }
      throw new FileFault(message, trouble == Trouble.DENIED);
    } else if (trouble == Trouble.DENIED) {
      throw new StoreFault(message + ". Give this user access, or choose another --output.");
    } else if (trouble != Trouble.MISSING || attempts >= ATTEMPTS_AFTER_SWEEP) {
      throw new StoreFault(message + ". Mend that, then run the command again.");
    }
  }

  private synchronized void endBadStreak() {
    badStreak = 0;
    badStreakNanos = 0;
  }

  private synchronized void extendBadStreak(String message, long nanos) throws StoreFault {
    badStreak++;
    badStreakNanos += nanos;
    if (badStreak >= LONGEST_BAD_STREAK
        || (badStreak >= SHORTEST_SLOW_STREAK && badStreakNanos > 2 * patienceNanos)) {
      throw die(
          badStreak
              + " sources in a row could not be read. Restore access, or leave them out with"
              + " --exclude. The last: "
              + message);
    }
  }

  private StoreFault die(String message) {
    death = message;
    return new StoreFault(message);
  }

  private static void sleep(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextLong(millis / 2, millis + 1));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for the store");
    }
  }
}
