package io.mipmill.job.task;

import io.mipmill.core.result.Reason;
import io.mipmill.job.concurrent.Pipeline;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.plan.Work;
import io.mipmill.job.source.Sample;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.SourceFault;
import io.mipmill.job.source.WorkAndReader;
import io.mipmill.job.storage.FileFault;
import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.StreamSupport;

/** Reads a task's sources ahead of the resizing, within a bound on memory. */
final class Fetcher implements Closeable {
  private static final int THREADS = 12;

  private final Iterator<WorkAndReader> upcoming;
  private final Closeable opened;
  private final boolean readsAhead;
  private final boolean dryRun;
  private final Pipeline<Fetched> reads;

  /** What there is to do about a source once it has been read. */
  record Fetched(Work work, Finding finding) {}

  sealed interface Finding {}

  record Image(Sample sample) implements Finding {}

  record Failure(Reason reason, String message, boolean denied) implements Finding {
    static Failure of(FileFault fault) {
      return new Failure(Reason.IO, String.valueOf(fault.getMessage()), fault.isDenied());
    }
  }

  enum Nothing implements Finding {
    UNCHANGED,
    NO_IMAGE,
    /** An image that a dry run leaves unread. */
    WOULD_RESIZE
  }

  /** Containers are read in order, and so by one thread. */
  Fetcher(Iterator<Work> upcoming, Source.Reader reader, boolean containers, boolean dryRun) {
    this.upcoming =
        StreamSupport.stream(
                Spliterators.spliteratorUnknownSize(upcoming, Spliterator.ORDERED), false)
            .map(work -> new WorkAndReader(work, reader))
            .iterator();
    this.opened = reader;
    this.readsAhead = true;
    this.dryRun = dryRun;
    this.reads = new Pipeline<>("mipmill-read", containers ? 1 : THREADS);
  }

  /** For sources that a scan has read already. */
  Fetcher(Iterator<WorkAndReader> scanned) {
    this.upcoming = scanned;
    this.opened = () -> {};
    this.readsAhead = false;
    this.dryRun = false;
    this.reads = new Pipeline<>("mipmill-read", 1);
  }

  boolean hasNext() {
    return !reads.isEmpty() || upcoming.hasNext();
  }

  Fetched next() throws IOException {
    if (!readsAhead) {
      WorkAndReader delivery = upcoming.next();
      return new Fetched(delivery.work(), fetch(delivery));
    }
    while (!reads.isFull() && upcoming.hasNext()) {
      WorkAndReader delivery = upcoming.next();
      Work work = delivery.work();
      Item item = work.item();
      long length = work.isDue() && !dryRun ? item.length() : 0;
      boolean slow = item.isPacked() || Pipeline.repaysThread(!item.isRemote(), length);
      reads.add(length, work.isDue() && slow, () -> new Fetched(work, fetch(delivery)));
    }
    return reads.take();
  }

  private Finding fetch(WorkAndReader delivery) throws IOException {
    Work work = delivery.work();
    Source.Reader reader = delivery.reader();
    Item item = work.item();
    if (!work.isDue()) {
      return work.isIgnored() ? Nothing.NO_IMAGE : Nothing.UNCHANGED;
    }
    if (item.body() instanceof Body.Refused refused) {
      return new Failure(refused.reason(), refused.message(), false);
    }
    if (item.body() instanceof Body.Gap gap) {
      return new Failure(gap.reason(), gap.message(), false);
    }
    try {
      String collision = work.collision();
      if (collision == null && !dryRun) {
        return reader.read(item).<Finding>map(Image::new).orElse(Nothing.NO_IMAGE);
      }
      if (!reader.isImage(item)) {
        return Nothing.NO_IMAGE;
      }
      return collision == null
          ? Nothing.WOULD_RESIZE
          : new Failure(Reason.NAME_COLLISION, collision, false);
    } catch (SourceFault e) {
      return new Failure(e.reason(), e.message(), false);
    } catch (FileFault e) {
      return Failure.of(e);
    }
  }

  @Override
  public void close() throws IOException {
    reads.close();
    opened.close();
  }
}
