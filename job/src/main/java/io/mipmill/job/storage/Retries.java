package io.mipmill.job.storage;

import io.mipmill.job.storage.Store.Trouble;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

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
  // A gateway may refuse a request once for no reason.
  private static final int ATTEMPTS_WHEN_REFUSED = 3;
  private static final Logger LOG = LoggerFactory.getLogger(Retries.class);

  private final Store store;
  private final Time time;
  private final Secrets secrets;
  private final long patienceNanos;
  private int badStreak;
  private long badStreakNanos;
  // Once set, other threads and Spark's task retries fail at once instead of each waiting anew.
  private volatile @Nullable String death;
  private volatile @Nullable Entry lastRead;

  /** The clock, and waiting. */
  interface Time {
    default long nanos() {
      return System.nanoTime();
    }

    default void sleep(long millis) throws InterruptedException {
      Thread.sleep(millis);
    }
  }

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
    this(store, secrets, patience, new Time() {});
  }

  Retries(Store store, Secrets secrets, Duration patience, Time time) {
    this.store = store;
    this.time = time;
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
    long start = time.nanos();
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
        if (attempts == 1 && mayPass(store.classify(e)) && !Causes.isTimeout(e)) {
          start = time.nanos();
        }
        throwUnlessWorthRetrying(purpose, location, e, attempts, time.nanos() - start);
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
    boolean tired = spentNanos >= patienceNanos;
    if (reading && isTheFilesFault(trouble, purpose, location, attempts, tired)) {
      if (purpose == Purpose.READ) {
        extendBadStreak(message, spentNanos);
      }
      LOG.info("{}", message);
      throw new FileFault(message, trouble == Trouble.DENIED);
    }
    if (mayPass(trouble) || trouble == Trouble.REFUSED) {
      if (tired) {
        long seconds = Duration.ofNanos(spentNanos).toSeconds();
        String advice =
            trouble == Trouble.REFUSED ? "the store's settings" : "that the store is up";
        throw die(message + ". Gave up after " + seconds + " s: check " + advice + ".");
      }
    } else if (trouble == Trouble.DENIED) {
      throw new StoreFault(message + ". Give this user access, or choose another --output.");
    } else if (trouble != Trouble.MISSING || attempts >= ATTEMPTS_AFTER_SWEEP) {
      throw new StoreFault(message + ". Mend that, then run the command again.");
    }
    LOG.warn("Attempt {} failed and will be repeated. {}", attempts, message);
  }

  private static boolean mayPass(Trouble trouble) {
    return trouble == Trouble.TRANSIENT || trouble == Trouble.UNKNOWN;
  }

  /** Where the fault does not say, the file is to blame if the store serves other requests. */
  private boolean isTheFilesFault(
      Trouble trouble, Purpose purpose, Location file, int attempts, boolean tired) {
    boolean isRead = purpose == Purpose.READ;
    return switch (trouble) {
      case MISSING, DENIED, DAMAGED -> true;
      case PERMANENT -> false;
      case REFUSED -> (tired || attempts == ATTEMPTS_WHEN_REFUSED) && lists(file.parent());
      case UNKNOWN ->
          tired
              && isRead
              && (readsAnother(file) || (!hasReadAnother(file) && lists(file.parent())));
      case TRANSIENT -> tired && isRead && readsAnother(file);
    };
  }

  /** Notes a file by which to tell, later, whether the store is up. */
  void hasRead(Entry file) {
    lastRead = file;
  }

  private boolean hasReadAnother(Location file) {
    Entry other = lastRead;
    return other != null && !other.location().equals(file);
  }

  private boolean readsAnother(Location file) {
    Entry other = lastRead;
    if (other == null || other.location().equals(file)) {
      return false;
    }
    try (Store.Reader reader = store.open(other, Store.Access.HEAD)) {
      return reader.read(0, new byte[1], 0, 1) > 0;
    } catch (IOException | RuntimeException e) {
      return store.classify(e) == Trouble.MISSING;
    }
  }

  private boolean lists(Location folder) {
    try (Store.Cursor cursor = store.list(folder, false, null, Share.ALL)) {
      cursor.next();
      return true;
    } catch (IOException | RuntimeException e) {
      // A user who may read but not list still learns that the store answers.
      return store.classify(e) == Trouble.DENIED;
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
    LOG.warn("The store is given up. {}", message);
    death = message;
    return new StoreFault(message);
  }

  private void sleep(long millis) throws InterruptedIOException {
    try {
      time.sleep(ThreadLocalRandom.current().nextLong(millis / 2, millis + 1));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for the store");
    }
  }
}
