package io.mipmill.job.task;

import io.mipmill.core.Worker;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import io.mipmill.job.plan.Work;
import io.mipmill.job.sink.Pictures;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.source.Sample;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.summary.RunSummary.Remark;
import io.mipmill.job.task.Tally.Count;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import org.apache.spark.TaskContext;

/** The inside of one task: takes each fetched source through the resampler to the sink. */
final class Mill {
  private final Worker worker;
  private final Sink.Writer writer;
  private final Bookkeeper books;
  private final Tally tally;
  private int previewsWanted;

  Mill(Worker worker, Sink.Writer writer, Bookkeeper books, Tally tally, int previewsWanted) {
    this.worker = worker;
    this.writer = writer;
    this.books = books;
    this.tally = tally;
    this.previewsWanted = previewsWanted;
  }

  void run(Fetcher fetcher, Meter.Dial dial) throws IOException {
    TaskContext task = TaskContext.get();
    while (fetcher.hasNext()) {
      // A speculative attempt that has lost must stop writing.
      task.killTaskIfInterrupted();
      Fetcher.Fetched fetched = fetcher.next();
      handle(fetched.work(), fetched.finding());
      books.saveIfDue();
      if (fetched.work().takesPlace()) {
        dial.advance(fetched.work().item().cost());
      }
    }
    writer.finish();
    books.finish();
    tally.add(Count.TABLE_HITS, worker.tableHits());
    tally.add(Count.TABLE_MISSES, worker.tableMisses());
  }

  private void handle(Work work, Fetcher.Finding finding) throws IOException {
    if (finding instanceof Fetcher.Image image) {
      deliver(work, image.sample(), resize(work, image.sample().content()));
    } else if (finding instanceof Fetcher.Failure failure) {
      tally.add(Count.DENIED, failure.denied() ? 1 : 0);
      books.failed(work, failure.reason(), failure.message());
    } else if (finding == Fetcher.Nothing.NO_IMAGE) {
      books.ignored(work);
    } else if (finding == Fetcher.Nothing.UNCHANGED) {
      books.unchanged(work);
    } else {
      tally.add(Count.PROCESSED, 1);
    }
  }

  private Outcome resize(Work work, Sample.Content content) throws IOException {
    if (content instanceof Sample.InMemory small) {
      return worker.resize(small.bytes(), work.sizes());
    }
    try (SeekableByteChannel channel = ((Sample.OnDisk) content).open()) {
      return worker.resize(channel, work.sizes());
    } catch (FileFault e) {
      return new Outcome.Failed(Reason.IO, String.valueOf(e.getMessage()));
    }
  }

  private void deliver(Work work, Sample sample, Outcome outcome) throws IOException {
    if (outcome instanceof Outcome.Failed failed) {
      books.failed(work, failed.reason(), failed.message());
      return;
    }
    var resized = (Outcome.Resized) outcome;
    String source = work.item().path();
    resized.warnings().forEach(warning -> tally.addWarning(new Remark(source, warning)));
    if (previewsWanted > 0) {
      previewsWanted--;
      Previews.of(source, resized.renditions()).ifPresent(tally::addPreview);
    }
    List<String> sizes = resized.renditions().stream().map(Rendition::size).toList();
    var label = new Pictures.Label(work, resized.source(), sizes);
    writer.write(new Pictures(label, resized.renditions(), sample.companions(), sample.columns()));
  }
}
