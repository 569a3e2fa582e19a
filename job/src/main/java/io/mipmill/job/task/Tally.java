package io.mipmill.job.task;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.Engines;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.summary.RunSummary;
import io.mipmill.job.summary.RunSummary.Preview;
import io.mipmill.job.summary.RunSummary.Remark;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What tasks did, in counts and bounded samples. It is a task's result, of which Spark takes one
 * per partition however many attempts there were, so the counts are exact.
 */
@DefaultSerializer(JavaSerializer.class)
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int REMARKS = 50;

  private final Map<Count, Long> counts = new TreeMap<>();
  private final Map<Format, Long> formats = new TreeMap<>();
  private final Map<Integer, Long> megapixels = new TreeMap<>();
  private final Map<Reason, Long> failureCounts = new TreeMap<>();
  private final Map<Reason, List<Remark>> failures = new TreeMap<>();
  private final List<Remark> warnings = new ArrayList<>();
  private final List<Preview> previews = new ArrayList<>();
  private final Set<String> kernels = new TreeSet<>();
  private final Set<String> jpegDecoders = new TreeSet<>();
  private final Set<String> jpegReducers = new TreeSet<>();
  private final Set<String> fallbacks = new TreeSet<>();
  private final Set<String> failureFiles = new TreeSet<>();

  /** The things that are simply counted. */
  public enum Count {
    PROCESSED,
    UNCHANGED,
    IGNORED,
    /** The ignored sources that are images, but too small or too narrow. */
    LEFT_OUT,
    /** In a dry run, the pictures that pruning would take once their sources are made anew. */
    SUPERSEDED,
    FAILED,
    /** The failures that a missing permission caused. */
    DENIED,
    WRITTEN,
    BYTES,
    WARNINGS,
    TABLE_HITS,
    TABLE_MISSES
  }

  void add(Count count, long amount) {
    counts.merge(count, amount, Long::sum);
  }

  void addSource(SourceInfo info) {
    long millions = (long) info.width() * info.height() / 1_000_000;
    formats.merge(info.format(), 1L, Long::sum);
    megapixels.merge((int) Math.max(1, 2 * Long.highestOneBit(millions)), 1L, Long::sum);
  }

  void addFailure(Reason reason, Remark remark) {
    add(Count.FAILED, 1);
    failureCounts.merge(reason, 1L, Long::sum);
    sample(failures.computeIfAbsent(reason, unused -> new ArrayList<>()), List.of(remark));
  }

  void addWarning(Remark remark) {
    add(Count.WARNINGS, 1);
    sample(warnings, List.of(remark));
  }

  void addPreview(Preview preview) {
    previews.add(preview);
  }

  /** Starts a tally with the implementations that this JVM runs. */
  static Tally ofThisJvm() {
    Engines engines = Engines.loaded();
    var tally = new Tally();
    tally.kernels.add(engines.kernel());
    tally.jpegDecoders.add(engines.jpegDecoder());
    tally.jpegReducers.add(engines.jpegReducer());
    tally.fallbacks.addAll(engines.fallbacks());
    return tally;
  }

  void addFailureFile(String name) {
    failureFiles.add(name);
  }

  Tally merge(Tally other) {
    sum(counts, other.counts);
    sum(formats, other.formats);
    sum(megapixels, other.megapixels);
    sum(failureCounts, other.failureCounts);
    other.failures.forEach(
        (reason, more) -> sample(failures.computeIfAbsent(reason, r -> new ArrayList<>()), more));
    sample(warnings, other.warnings);
    previews.addAll(other.previews);
    kernels.addAll(other.kernels);
    jpegDecoders.addAll(other.jpegDecoders);
    jpegReducers.addAll(other.jpegReducers);
    fallbacks.addAll(other.fallbacks);
    failureFiles.addAll(other.failureFiles);
    return this;
  }

  private static <K> void sum(Map<K, Long> total, Map<K, Long> part) {
    part.forEach((key, amount) -> total.merge(key, amount, Long::sum));
  }

  private static void sample(List<Remark> sample, List<Remark> more) {
    sample.addAll(more.subList(0, Math.min(more.size(), REMARKS - sample.size())));
  }

  public long count(Count count) {
    return counts.getOrDefault(count, 0L);
  }

  public Map<Format, Long> formats() {
    return Collections.unmodifiableMap(formats);
  }

  public Map<Integer, Long> megapixels() {
    return Collections.unmodifiableMap(megapixels);
  }

  public List<RunSummary.Failures> failures() {
    return failureCounts.entrySet().stream()
        .map(
            count ->
                new RunSummary.Failures(
                    count.getKey(),
                    count.getValue(),
                    sorted(failures.getOrDefault(count.getKey(), List.of()))))
        .toList();
  }

  public List<Remark> warnings() {
    return sorted(warnings);
  }

  public List<Preview> previews() {
    return previews.stream().sorted(Comparator.comparing(Preview::source)).toList();
  }

  public String kernel() {
    return String.join("+", kernels);
  }

  public String jpegDecoder() {
    return String.join("+", jpegDecoders);
  }

  public String jpegReducer() {
    return String.join("+", jpegReducers);
  }

  public List<String> fallbacks() {
    return List.copyOf(fallbacks);
  }

  /** Returns the names of the tasks' parts of {@code failures.jsonl}, in the run's scratch. */
  public List<String> failureFiles() {
    return List.copyOf(failureFiles);
  }

  private static List<Remark> sorted(List<Remark> remarks) {
    return remarks.stream().sorted(Comparator.comparing(Remark::source)).toList();
  }
}
