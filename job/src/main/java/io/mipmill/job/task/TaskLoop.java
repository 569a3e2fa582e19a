package io.mipmill.job.task;

import io.mipmill.core.Resampler;
import io.mipmill.core.SizeInfo;
import io.mipmill.core.WeightTables;
import io.mipmill.core.Worker;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import io.mipmill.job.listing.Resamplers;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.plan.Work;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.sink.Pictures;
import io.mipmill.job.sink.PyramidUpload;
import io.mipmill.job.sink.Sink;
import io.mipmill.job.source.Sample;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.summary.RunSummary.Remark;
import io.mipmill.job.task.Tally.Count;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The inside of one task: takes each fetched source through the resampler to the sink. */
final class TaskLoop implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(TaskLoop.class);

  private final Resamplers resamplers;
  private final Claim claim;
  private final boolean streamsPyramids;
  private final boolean keepsSamples;
  private final WeightTables tables;
  private final Sink.Writer writer;
  private final Bookkeeper books;
  private final Tally tally;
  // One for each combination of --for rules that this task meets.
  private final IdentityHashMap<Resampler, Worker> workers = new IdentityHashMap<>();
  private int previewsWanted;

  TaskLoop(
      JobSettings settings,
      Claim claim,
      WeightTables tables,
      Sink.Writer writer,
      Bookkeeper books,
      Tally tally) {
    this.resamplers = new Resamplers(settings);
    this.claim = claim;
    this.keepsSamples = settings.keepsSamples();
    // In a shard, a pyramid that is one file is a picture like any other.
    this.streamsPyramids =
        !settings.write().isPacked()
            && settings.resampler().sizes().stream()
                .anyMatch(size -> size.kind() != SizeInfo.Kind.PICTURE);
    this.tables = tables;
    this.writer = writer;
    this.books = books;
    this.tally = tally;
  }

  /**
   * Works through a task's sources.
   *
   * @param forecast what a dry run does in place of resizing
   */
  void run(Fetcher fetcher, Meter.Dial dial, int previews, @Nullable HeaderForecast forecast)
      throws IOException {
    previewsWanted = previews;
    TaskContext task = TaskContext.get();
    while (fetcher.hasNext()) {
      // A speculative attempt that has lost must stop writing.
      task.killTaskIfInterrupted();
      Fetcher.Fetched fetched = fetcher.next();
      if (fetched.finding() == Fetcher.Nothing.WOULD_RESIZE && forecast != null) {
        forecast.enter(fetched.work(), tally);
      } else {
        handle(fetched.work(), fetched.finding());
      }
      books.saveIfDue();
      if (fetched.work().takesPlace()) {
        dial.advance(fetched.work().item().cost());
      }
    }
    writer.finish();
    books.finish();
    for (Worker worker : workers.values()) {
      tally.add(Count.TABLE_HITS, worker.tableHits());
      tally.add(Count.TABLE_MISSES, worker.tableMisses());
    }
  }

  private void handle(Work work, Fetcher.Finding finding) throws IOException {
    if (finding instanceof Fetcher.Image image) {
      resize(work, image.sample());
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

  private void resize(Work work, Sample sample) throws IOException {
    if (keepsSamples && !work.sizes().isEmpty()) {
      WholeSample whole = WholeSample.resize(work, sample.companions(), this::workerFor);
      deliver(
          work,
          new Sample(sample.content(), whole.members(), null),
          whole.outcome(),
          PyramidUpload.Stored.NONE,
          List.of());
      return;
    }
    Worker worker = workerFor(work.item().path());
    if (!streamsPyramids) {
      deliver(
          work,
          sample,
          resize(worker, sample.content(), work.sizes()),
          PyramidUpload.Stored.NONE,
          List.of());
      return;
    }
    try (var pyramids = new PyramidUpload(claim, books, work, previewsWanted > 0)) {
      Outcome outcome = stream(worker, work, sample.content(), pyramids);
      deliver(work, sample, outcome, pyramids.stored(), pyramids.previews());
    }
  }

  private static Outcome stream(
      Worker worker, Work work, Sample.Content content, PyramidUpload pyramids) throws IOException {
    String path = work.item().path();
    try {
      if (content instanceof Sample.InMemory small) {
        return worker.resize(small.bytes(), work.sizes(), path, pyramids);
      }
      try (SeekableByteChannel channel = ((Sample.OnDisk) content).open()) {
        return worker.resize(channel, work.sizes(), path, pyramids);
      }
    } catch (FileFault e) {
      return new Outcome.Failed(Reason.IO, String.valueOf(e.getMessage()));
    }
  }

  private Worker workerFor(String path) {
    return workers.computeIfAbsent(resamplers.of(path), each -> each.newWorker(tables));
  }

  static Outcome resize(Worker worker, Sample.Content content, Set<String> sizes)
      throws IOException {
    if (content instanceof Sample.InMemory small) {
      return worker.resize(small.bytes(), sizes);
    }
    try (SeekableByteChannel channel = ((Sample.OnDisk) content).open()) {
      return worker.resize(channel, sizes);
    } catch (FileFault e) {
      return new Outcome.Failed(Reason.IO, String.valueOf(e.getMessage()));
    }
  }

  private void deliver(
      Work work,
      Sample sample,
      Outcome outcome,
      PyramidUpload.Stored pyramids,
      List<Rendition> smallLevels)
      throws IOException {
    String source = work.item().path();
    if (outcome instanceof Outcome.Failed failed) {
      if (!failed.trace().isEmpty()) {
        LOG.error("A fault of mipmill on {}: {}", source, failed.trace());
      }
      books.failed(work, failed.reason(), failed.message());
      return;
    }
    var resized = (Outcome.Resized) outcome;
    resized.warnings().forEach(warning -> tally.addWarning(new Remark(source, warning)));
    List<String> sizes = resized.renditions().stream().map(Rendition::size).toList();
    var label = new Pictures.Label(work, resized.source(), sizes, resized.facts(), pyramids);
    if (work.sizes().isEmpty()) {
      books.stored(new Sink.Outputs(label, List.of())); // It was read for its facts alone.
      return;
    }
    if (previewsWanted > 0) {
      previewsWanted--;
      Previews.of(
              source, Stream.concat(resized.renditions().stream(), smallLevels.stream()).toList())
          .ifPresent(tally::addPreview);
    }
    writer.write(new Pictures(label, resized.renditions(), sample.companions(), sample.columns()));
  }

  @Override
  public void close() {
    workers.values().forEach(Worker::close);
  }
}
