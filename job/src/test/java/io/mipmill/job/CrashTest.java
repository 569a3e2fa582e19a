package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs that stop halfway, tasks that run twice, and runs that overlap. */
class CrashTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() {
    job = new Job(folder);
  }

  @Test
  void theNextRunKeepsFinishedWorkAndLeavesNoDebris() throws IOException {
    job.putImages("a.jpg", "b.jpg");
    Job undisturbed = new Job(job.in, folder.resolve("undisturbed"));
    undisturbed.run();
    job.crashAt("record");
    Files.createDirectories(job.out.resolve("_mipmill/tmp/1"));
    Files.writeString(job.out.resolve("_mipmill/tmp/1/half.tmp"), "half an image");

    assertThat(job.run().sources()).isEqualTo(counts(0, 2, 0, 0));
    assertThat(job.outputs()).isEqualTo(undisturbed.outputs());
    assertThat(job.ownFiles()).isEqualTo(undisturbed.ownFiles());
    assertThat(job.manifest("source", "checksum"))
        .isEqualTo(undisturbed.manifest("source", "checksum"));
  }

  @ParameterizedTest
  @CsvSource({"TAR,false", "TAR,true", "PARQUET,false"})
  void shardsAreCutAsInAnUndisturbedRun(WriteMode write, boolean distributed) throws IOException {
    for (int i = 0; i < 60; i++) {
      job.put(i + ".png", Images.of("png", 40, 40, i));
    }
    job.put("0.txt", "no image");
    Job undisturbed = new Job(job.in, folder.resolve("undisturbed"));
    for (Job each : List.of(job, undisturbed)) {
      each.sizes = "100%";
      each.write = write;
      each.shardBytes = 30_000;
      each.distributed = distributed;
    }
    undisturbed.run();
    job.crashAt("record");
    // As if each task had died after recording its first shard.
    Path journals = job.out.resolve("_mipmill/journal");
    for (String journal : Job.filesIn(journals)) {
      if (!journal.endsWith("-0.parquet")) {
        Files.delete(journals.resolve(journal));
      }
    }

    RunSummary.Sources second = job.run().sources();

    assertThat(second.processed()).isBetween(1L, 59L);
    assertThat(second).isEqualTo(counts(second.processed(), 60 - second.processed(), 1, 0));
    assertThat(job.outputs()).isEqualTo(undisturbed.outputs());
  }

  @Test
  void aSourceThatReturnsAfterAHalfDonePruneIsWhole() throws IOException {
    job.putImages("a.jpg", "b.jpg");
    job.run();
    Files.move(job.in.resolve("a.jpg"), folder.resolve("a.jpg"));
    job.prune = true;
    job.crashAt("delete");
    Files.move(folder.resolve("a.jpg"), job.in.resolve("a.jpg"));

    assertThat(job.run().sources()).isEqualTo(counts(1, 1, 0, 0));
    assertThat(job.outputs()).containsExactly("8/a.jpg", "8/b.jpg");
  }

  @Test
  void aRunKilledOnAMachineWhoseClockIsAheadIsTakenOver() throws IOException {
    job.putImages("a.jpg");
    Path running = Files.createDirectories(job.out.resolve("_mipmill/running"));
    Files.createFile(running.resolve(System.currentTimeMillis() + 3_600_000 + "-dead"));

    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 0, 0));
    assertThat(running).doesNotExist();
  }

  @Test
  void aLaterRunStopsAnEarlierOne() throws IOException {
    job.putImages("a.jpg", "b.jpg");
    job.sizes = "s=8";
    Job later = new Job(folder);
    later.sizes = "s=4";
    job.onProgress =
        progress -> {
          if (progress.stage().equals("compare")) {
            later.run();
          }
        };

    assertThatThrownBy(job::run).hasMessageContaining("Another run has taken over");
    assertThat(Images.extent(job.output("s/a.jpg"))).isEqualTo("4x2");
    assertThat(later.run().sources()).isEqualTo(counts(0, 2, 0, 0));
  }

  @ParameterizedTest
  @EnumSource(names = {"FILES", "TAR"})
  void tasksThatRunTwiceAreCountedOnce(WriteMode write) throws IOException {
    byte[] image = Images.of("png", 200, 200, 1);
    for (int i = 0; i < 200; i++) {
      job.put(i + ".png", i % 10 == 0 ? new byte[0] : image);
    }
    job.sizes = "400:enlarge:format=jpeg";
    job.write = write;
    job.shardBytes = 500_000;
    SparkContext spark = TestSpark.session().sparkContext();
    var killer = new Killer(spark);
    spark.addSparkListener(killer);
    job.onProgress = progress -> killer.strikeOnceIf(progress.total() > 0 && awaitFirstOutput());
    try {
      assertThat(job.run().sources()).isEqualTo(counts(180, 0, 0, 20));
    } finally {
      spark.removeSparkListener(killer);
    }

    assertThat(killer.killed).hasPositiveValue();
    assertThat(job.failureLines()).hasSize(20);
    assertThat(job.manifest("source")).hasSize(200).doesNotHaveDuplicates();
    if (write == WriteMode.TAR) {
      assertThat(Archives.inShards(job)).hasSize(2 * 180);
    }
  }

  private boolean awaitFirstOutput() {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (job.out.toFile().list().length < 2 && System.nanoTime() < deadline) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
    }
    assertThat(job.out.toFile().list()).as("an output appears").hasSizeGreaterThan(1);
    return true;
  }

  /** Kills the running tasks, which Spark then starts again. */
  private static final class Killer extends SparkListener {
    private final SparkContext spark;
    private final Set<Long> running = ConcurrentHashMap.newKeySet();
    private final AtomicInteger killed = new AtomicInteger();
    private boolean struck;

    Killer(SparkContext spark) {
      this.spark = spark;
    }

    void strikeOnceIf(boolean condition) {
      if (condition && !struck) {
        struck = true;
        running.forEach(
            task -> killed.addAndGet(spark.killTaskAttempt(task, true, "test") ? 1 : 0));
      }
    }

    @Override
    public void onTaskStart(SparkListenerTaskStart start) {
      running.add(start.taskInfo().taskId());
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
      running.remove(end.taskInfo().taskId());
    }
  }
}
