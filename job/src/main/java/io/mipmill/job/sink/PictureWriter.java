package io.mipmill.job.sink;

import io.mipmill.core.result.Reason;
import io.mipmill.core.result.Rendition;
import io.mipmill.job.concurrent.Pipeline;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes a task's pictures as files, beside its computing. A picture's name is known only once it
 * is made, so pictures wait in a batch until one announcement has named them all.
 */
final class PictureWriter implements Sink.Writer {
  /** Enough to hide the latency of an object store behind a core that makes MIP chains. */
  private static final int THREADS = 16;

  private static final long BATCH_BYTES = 4 << 20;
  private static final int BATCH_SOURCES = 1_000;
  private static final Duration BATCH_AGE = Duration.ofMillis(400);
  private static final int MOST_BATCHES = 2;
  private static final int MARK_DIGITS = 8;

  private final Claim claim;
  private final Sink.Receipts receipts;
  private final boolean mayRename;
  private final Pipeline<Sequel> steps = new Pipeline<>("mipmill-write", THREADS);
  private final Deque<Put> announced = new ArrayDeque<>();
  private Batch filling = new Batch();
  private int unfinishedBatches;

  /** What is left of a step for the task's own thread. */
  private interface Sequel {
    void run() throws IOException;
  }

  private static final class Batch {
    final List<Sink.Outputs> sources = new ArrayList<>();
    final List<Put> puts = new ArrayList<>();
    long startNanos;
    long bytes;
    @Nullable Location announcement;
    @Nullable FileFault fault;
    boolean hasRejects;
  }

  private record Put(Batch batch, Sink.Outputs source, int index, Rendition rendition) {}

  PictureWriter(Claim claim, Sink.Receipts receipts, boolean mayRename) {
    this.claim = claim;
    this.mayRename = mayRename;
    this.receipts = receipts;
  }

  @Override
  public void write(Pictures pictures) throws IOException {
    Pictures.Label label = pictures.label();
    List<ManifestRow.Output> outputs = new ArrayList<>();
    for (Rendition rendition : pictures.renditions()) {
      String name = FileSink.nameOf(pictures.source(), rendition.format());
      String owner = label.work().taken().get(name);
      if (owner != null && mayRename) {
        String mark = DigestUtils.sha256Hex(pictures.source()).substring(0, MARK_DIGITS);
        name = FileSink.nameOf(pictures.source() + "~" + mark, rendition.format());
      } else if (owner != null) {
        receipts.rejected(
            label,
            Reason.NAME_COLLISION,
            "Its output would be named " + name + ", like that of " + owner + ". Rename one.");
        return;
      }
      outputs.add(Pictures.describe(rendition, rendition.name() + "/" + name));
    }
    var source = new Sink.Outputs(label, outputs);
    if (outputs.isEmpty()) {
      receipts.stored(source);
      return;
    }
    if (filling.sources.isEmpty()) {
      filling.startNanos = System.nanoTime();
    }
    filling.sources.add(source);
    for (int i = 0; i < outputs.size(); i++) {
      filling.puts.add(new Put(filling, source, i, pictures.renditions().get(i)));
      filling.bytes += outputs.get(i).bytes();
    }
    if (filling.bytes >= BATCH_BYTES
        || filling.sources.size() >= BATCH_SOURCES
        || System.nanoTime() - filling.startNanos >= BATCH_AGE.toNanos()) {
      announce();
    }
    advance(MOST_BATCHES);
  }

  private void announce() {
    Batch batch = filling;
    filling = new Batch();
    unfinishedBatches++;
    steps.add(
        0,
        !claim.folder().root().isLocal(),
        () -> {
          Location announcement = receipts.announce(batch.sources);
          return () -> {
            batch.announcement = announcement;
            announced.addAll(batch.puts);
            batch.puts.clear();
          };
        });
  }

  /** Does what needs no waiting, and waits while more than so many batches are unfinished. */
  private void advance(int batches) throws IOException {
    while (true) {
      while (!announced.isEmpty() && !steps.isFull()) {
        Put put = announced.remove();
        int length = put.rendition().content().length;
        boolean slow = Pipeline.repaysThread(claim.folder().root().isLocal(), length);
        steps.add(length, slow, () -> store(put));
      }
      if (!steps.isReady() && unfinishedBatches <= batches) {
        return;
      }
      steps.take().run();
    }
  }

  private Sequel store(Put put) throws IOException {
    Location file = claim.folder().root().resolve(put.source().outputs().get(put.index()).path());
    Batch batch = put.batch();
    Sink.Outputs source = put.source();
    boolean isLast = put.index() == source.outputs().size() - 1;
    claim.verifyNowAndThen();
    try {
      claim.storage().put(file, put.rendition().content());
      return () -> count(batch, source, isLast, null);
    } catch (FileFault e) {
      return () -> count(batch, source, isLast, e);
    }
  }

  /** Steps come back in order, so a source's last picture ends it, and a batch's last source. */
  private void count(Batch batch, Sink.Outputs source, boolean isLast, @Nullable FileFault fault)
      throws IOException {
    batch.fault = batch.fault == null ? fault : batch.fault;
    if (!isLast) {
      return;
    }
    if (batch.fault == null) {
      receipts.stored(source);
    } else {
      receipts.rejected(source.label(), Reason.IO, String.valueOf(batch.fault.getMessage()));
      batch.fault = null;
      batch.hasRejects = true;
    }
    batch.sources.remove(0);
    if (batch.sources.isEmpty()) {
      unfinishedBatches--;
      // A rejected source may have left some of its pictures, which only the announcement names.
      if (!batch.hasRejects) {
        receipts.kept(Objects.requireNonNull(batch.announcement));
      }
    }
  }

  @Override
  public void finish() throws IOException {
    if (!filling.sources.isEmpty()) {
      announce();
    }
    advance(0);
  }

  @Override
  public void close() {
    steps.close();
  }
}
