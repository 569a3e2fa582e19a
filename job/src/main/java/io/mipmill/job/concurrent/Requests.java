package io.mipmill.job.concurrent;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** Asks a store about many things at once, to hide its latency, and answers in their order. */
public final class Requests<S, T> implements Iterator<T>, AutoCloseable {
  private static final int THREADS = 16;

  private final Iterator<S> subjects;
  private final Predicate<S> inBackground;
  private final Request<S, T> request;
  private final Pipeline<T> answers = new Pipeline<>("mipmill-request", THREADS);

  /** What is asked about one thing. */
  public interface Request<S, T> {
    /** Returns the answer. */
    T send(S subject) throws IOException;
  }

  /**
   * Prepares the requests. A fault of one arrives inside an {@link UncheckedIOException}.
   *
   * @param inBackground whether a request is slow and its answer small; others wait for their turn
   */
  public Requests(Iterator<S> subjects, Predicate<S> inBackground, Request<S, T> request) {
    this.subjects = subjects;
    this.inBackground = inBackground;
    this.request = request;
  }

  /** Returns the answers, for a Spark task that takes them one by one. */
  public Iterator<T> closedWithTask() {
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close());
    return this;
  }

  /** Hands on every answer, and closes. */
  public void drain(Consumer<T> action) {
    try {
      forEachRemaining(action);
    } finally {
      close();
    }
  }

  @Override
  public boolean hasNext() {
    return !answers.isEmpty() || subjects.hasNext();
  }

  @Override
  public T next() {
    while (!answers.isFull() && subjects.hasNext()) {
      S subject = subjects.next();
      answers.add(0, inBackground.test(subject), () -> request.send(subject));
    }
    try {
      return answers.take();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    answers.close();
  }
}
