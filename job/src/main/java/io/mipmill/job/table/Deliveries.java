package io.mipmill.job.table;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.plan.Work;
import io.mipmill.job.source.Sample;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.SourceFault;
import io.mipmill.job.source.WorkAndReader;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Pairs one task's work with the rows of a scan. A row must have the version that was listed, so a
 * table that changes under a run gives failures, and never a picture under another's name.
 */
final class Deliveries implements Iterator<WorkAndReader> {
  /** Starts the part of a version that tells where the row was, which a scan need not check. */
  static final String PLACE = " at:";

  private static final Comparator<Work> BY_PATH = Comparator.comparing(work -> work.item().path());

  private final Iterator<ScannedRow> rows;
  private final Iterator<Work> work;
  private final Set<Integer> queries;
  private final long maxBytes;
  private final boolean readsToEnd;
  private final Map<Address, Map<String, Queue<Work>>> waiting = new HashMap<>();
  private final Deque<WorkAndReader> ready = new ArrayDeque<>();

  /** What can be told of a row without digesting it: in a file its place, in a query its key. */
  private record Address(int container, long row, String key, int element, long bytes) {}

  /**
   * Starts on one partition.
   *
   * @param queries the containers that are no files
   * @param readsToEnd whether other scans follow in this task. Only its end frees a scan's memory.
   */
  Deliveries(
      Iterator<ScannedRow> rows,
      Iterator<Work> work,
      Set<Integer> queries,
      long maxBytes,
      boolean readsToEnd) {
    this.rows = rows;
    this.work = work;
    this.queries = queries;
    this.maxBytes = maxBytes;
    this.readsToEnd = readsToEnd;
  }

  static boolean needsRow(Work work) {
    return work.item().body() instanceof Body.TableRow && work.isDue() && work.collision() == null;
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty() && work.hasNext()) {
      accept(work.next());
    }
    while (ready.isEmpty() && (readsToEnd || !waiting.isEmpty()) && rows.hasNext()) {
      ScannedRow row = rows.next();
      row.cells().forEach(cell -> offer(row, cell));
    }
    if (ready.isEmpty()) {
      waiting.values().stream()
          .flatMap(versions -> versions.values().stream())
          .flatMap(Queue::stream)
          .forEach(lost -> ready.add(new WorkAndReader(lost, new CellReader(null, maxBytes))));
      waiting.clear();
    }
    return !ready.isEmpty();
  }

  @Override
  public WorkAndReader next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  private void accept(Work one) {
    if (!needsRow(one)) {
      ready.add(new WorkAndReader(one, new CellReader(null, maxBytes)));
      return;
    }
    var row = (Body.TableRow) one.item().body();
    long bytes = row.version().startsWith(Body.BY_CONTENT) ? row.bytes() : 0;
    waiting
        .computeIfAbsent(
            address(row.container(), row.index(), row.key(), row.element(), bytes),
            none -> new HashMap<>(2))
        .computeIfAbsent(row.version().split(PLACE, -1)[0], none -> new PriorityQueue<>(1, BY_PATH))
        .add(one);
  }

  private void offer(ScannedRow row, Cell cell) {
    boolean byContent = cell.statedVersion() == null;
    long bytes = byContent ? cell.value().length : 0;
    Address address = address(row.container(), row.index(), cell.key(), cell.element(), bytes);
    Map<String, Queue<Work>> versions = waiting.get(address);
    if (versions == null) {
      return;
    }
    String version = cell.version(byContent ? cell.digest() : "");
    Queue<Work> same = versions.get(version);
    if (same == null) {
      return;
    }
    ready.add(new WorkAndReader(same.remove(), new CellReader(cell, maxBytes)));
    if (same.isEmpty()) {
      versions.remove(version);
    }
    if (versions.isEmpty()) {
      waiting.remove(address);
    }
  }

  private Address address(int container, long row, String key, int element, long bytes) {
    return queries.contains(container)
        ? new Address(container, 0, key, element, bytes)
        : new Address(container, row, "", element, bytes);
  }

  /** Gives the one image that a scan found for some work, if it found any. */
  record CellReader(@Nullable Cell cell, long maxBytes) implements Source.Reader {
    @Override
    public Optional<Sample> read(Item item) throws SourceFault {
      if (cell == null) {
        throw new SourceFault(
            Reason.IO,
            "Its row in "
                + item.uri()
                + " could not be read as it was listed. The table is damaged, has changed during"
                + " the run, or is a query that gives other rows each time.");
      }
      return Optional.of(cell.toSample(maxBytes));
    }

    @Override
    public void close() {}
  }
}
