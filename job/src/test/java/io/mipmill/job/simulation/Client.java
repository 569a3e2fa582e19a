package io.mipmill.job.simulation;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** One run's way to the store. It records the requests, orders them, and springs the fault. */
final class Client {
  /** The Hadoop setting by which a file system finds its client. */
  static final String SLOT = "simulation.client";

  // mipmill keeps a file system for each distinct configuration, so the numbers go round.
  private static final AtomicReferenceArray<Client> SLOTS = new AtomicReferenceArray<>(4);
  private static final AtomicInteger CREATED = new AtomicInteger();
  private static final long TURN_TIMEOUT_MILLIS = 5000;

  final int slot = CREATED.getAndIncrement() % SLOTS.length();

  /** Completes when the fault has struck. */
  final CompletableFuture<Void> struck = new CompletableFuture<>();

  private final SharedStore store;
  private final FileNames names;
  private final List<Request> requests = new ArrayList<>();
  private final Map<String, Integer> occurrences = new HashMap<>();
  private final Set<String> arrived = new HashSet<>();
  private final Map<String, String> predecessors = new HashMap<>();
  private @Nullable Thread driver;
  private @Nullable Fault fault;
  private String target = "";
  private @Nullable Long deadAttempt;
  private boolean frozen;
  private SharedStore.@Nullable Change underWay;

  /** Ends a task attempt. It is no exception, which mipmill would answer with a retry. */
  private static final class TaskDeath extends Error {
    private static final long serialVersionUID = 1L;
  }

  Client(SharedStore store) {
    this.store = store;
    names = new FileNames(store.contents());
    SLOTS.set(slot, this);
  }

  static Client in(int slot) {
    return SLOTS.get(slot);
  }

  /** Puts the requests that raced in an earlier run of the scenario into a fixed order. */
  synchronized Client orderedAs(List<Request> earlier) {
    List<Request> racing = new ArrayList<>();
    for (Request request : earlier) {
      if (!racing.isEmpty()
          && (!request.inBackground() || request.attempt() != racing.get(0).attempt())) {
        order(racing);
        racing.clear();
      }
      // These two follow a request of their own thread, and nothing depends on when.
      if (request.inBackground() && !request.is("rmdir") && !request.is("unlink")) {
        racing.add(request);
      }
    }
    order(racing);
    return this;
  }

  /** Announcements and staged files come first, since outputs wait for them. Then it is by name. */
  private void order(List<Request> racing) {
    racing.sort(
        Comparator.comparing(one -> one.isBookkeeping() && !one.is("delete") ? "" : one.file()));
    for (int i = 1; i < racing.size(); i++) {
      predecessors.put(racing.get(i).name(), racing.get(i - 1).name());
    }
  }

  synchronized boolean imposesOrder() {
    return !predecessors.isEmpty();
  }

  synchronized Client failingAt(String request, Fault with) {
    target = request;
    fault = with;
    return this;
  }

  synchronized void drivenByThisThread() {
    driver = Thread.currentThread();
  }

  synchronized List<Request> requests() {
    return List.copyOf(requests);
  }

  synchronized Contents read() throws IOException {
    while (frozen) {
      TaskAttempts.letNextStart();
      pause(0);
    }
    if (Long.valueOf(TaskAttempts.current()).equals(deadAttempt)) {
      throw new TaskDeath();
    }
    return store.contents();
  }

  /** Makes a change that holds no data, and so gets no fault of its own: a folder, a lease. */
  synchronized void prepare(SharedStore.Change change) throws IOException {
    read();
    store.apply(change);
  }

  synchronized void send(String verb, String path, SharedStore.Change change) throws IOException {
    read();
    String kind = verb + ":" + names.of(path);
    String name = kind + "@" + occurrences.merge(kind, 1, Integer::sum);
    awaitTurn(name);
    read();
    Fault now = name.equals(target) ? fault : null;
    if (now == Fault.LATE) {
      underWay = change;
      die();
    }
    if (now == Fault.HOLD) {
      hold();
    }
    try {
      apply(name, path, change);
    } finally {
      if (now == Fault.REPEAT) {
        die();
      }
    }
  }

  private void apply(String name, String path, SharedStore.Change change) throws IOException {
    Contents before = store.contents();
    try {
      store.apply(change);
    } finally {
      boolean inBackground = TaskContext.get() == null && Thread.currentThread() != driver;
      requests.add(
          new Request(name, path, TaskAttempts.current(), inBackground, before, store.contents()));
      arrived.add(name);
      notifyAll();
    }
  }

  /** Gives up in the end, since a run with fewer threads than requests cannot keep the order. */
  private void awaitTurn(String name) throws IOException {
    String predecessor = predecessors.get(name);
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TURN_TIMEOUT_MILLIS);
    while (predecessor != null
        && !arrived.contains(predecessor)
        && !struck.isDone()
        && System.nanoTime() - deadline < 0) {
      pause(TURN_TIMEOUT_MILLIS);
    }
  }

  private void die() throws IOException {
    struck.complete(null);
    notifyAll();
    if (TaskAttempts.current() == TaskAttempts.DRIVER) {
      throw new SocketException("Connection reset");
    }
    deadAttempt = TaskAttempts.current();
    TaskAttempts.loseExecutor();
    throw new TaskDeath();
  }

  /** Returns with the lock, so the held request arrives before any other. */
  private void hold() throws IOException {
    frozen = true;
    TaskAttempts.letNextStart();
    struck.complete(null);
    try {
      while (fault == Fault.HOLD) {
        pause(0);
      }
    } finally {
      frozen = false;
      notifyAll();
    }
  }

  /** Lets a held run go on, or a late request arrive. */
  synchronized void release() {
    fault = null;
    notifyAll();
    try {
      if (underWay != null) {
        store.apply(underWay);
      }
    } catch (IOException refused) {
      // Its sender is dead, so nobody hears that the store has refused it.
    }
  }

  private void pause(long millis) throws InterruptedIOException {
    try {
      wait(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
