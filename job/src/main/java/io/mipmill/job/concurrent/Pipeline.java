package io.mipmill.job.concurrent;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/**
 * Runs a task's reads or writes beside its computing, and hands their results back in order. The
 * caller keeps memory bounded by taking results while the pipeline {@link #isFull}.
 */
public final class Pipeline<T> implements AutoCloseable {
  private static final long MOST_BYTES = 32L << 20;
  private static final int MOST_STEPS = 64;
  private static final long LONG_LOCAL_TRANSFER = 1 << 20;
  private static final long SECONDS_TO_STOP = 10;

  private final ExecutorService threads;
  private final Deque<Step<T>> steps = new ArrayDeque<>();
  private long bytes;

  private record Step<T>(FutureTask<T> future, long bytes, boolean inBackground) {}

  /** Creates a pipeline whose threads start when they are first needed. */
  public Pipeline(String name, int threadCount) {
    threads =
        Executors.newFixedThreadPool(
            threadCount,
            work -> {
              Thread thread = new Thread(work, name);
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Returns whether moving so many bytes takes much longer than a change of thread. */
  public static boolean repaysThread(boolean isLocal, long bytes) {
    return !isLocal || bytes >= LONG_LOCAL_TRANSFER;
  }

  /**
   * Adds a step that holds so many bytes until it is taken.
   *
   * @param inBackground false for a step too short to repay a change of thread; it runs when taken
   */
  public void add(long heldBytes, boolean inBackground, Callable<T> work) {
    var future = new FutureTask<>(work);
    steps.add(new Step<>(future, heldBytes, inBackground));
    bytes += heldBytes;
    if (inBackground) {
      threads.execute(future);
    }
  }

  /** Returns whether a result should be taken before a step is added. */
  public boolean isFull() {
    return steps.size() >= MOST_STEPS || bytes >= MOST_BYTES;
  }

  /** Returns whether all results have been taken. */
  public boolean isEmpty() {
    return steps.isEmpty();
  }

  /** Returns whether {@link #take} has a result that it need not wait for. */
  public boolean isReady() {
    Step<T> next = steps.peek();
    return next != null && (!next.inBackground() || next.future().isDone());
  }

  /** Returns the result of the oldest step, or throws what that threw. */
  public T take() throws IOException {
    Step<T> step = steps.remove();
    bytes -= step.bytes();
    if (!step.inBackground()) {
      step.future().run();
    }
    try {
      return step.future().get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The task was cancelled.");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException fault) {
        throw fault;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException bug ? bug : new IllegalStateException(e);
    }
  }

  /** Waits for steps that have begun, so that none writes after its task has ended. */
  @Override
  public void close() {
    threads.shutdownNow();
    try {
      threads.awaitTermination(SECONDS_TO_STOP, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
