package io.mipmill.spark;

import io.mipmill.core.result.Reason;
import io.mipmill.job.summary.RunSummary;
import java.util.List;

/** What one run did. After a dry run the figures say what would have been done. */
public final class ResizeResult {
  /**
   * A source that could not be resized.
   *
   * @param source the source, as {@code failures.jsonl} names it
   * @param reason the kind of fault
   * @param message its cause, for a person
   */
  public record Failure(String source, Reason reason, String message) {}

  private final RunSummary summary;

  ResizeResult(RunSummary summary) {
    this.summary = summary;
  }

  /** Returns the output folder as a URI, without any credential. */
  public String output() {
    return summary.output();
  }

  /** Returns the number of all sources: processed, unchanged, ignored and failed. */
  public long found() {
    return summary.sources().found();
  }

  /** Returns the number of sources that were resized. */
  public long processed() {
    return summary.sources().processed();
  }

  /** Returns the number of sources whose outputs were up to date. */
  public long unchanged() {
    return summary.sources().unchanged();
  }

  /** Returns the number of files that are no images, or that are {@linkplain #leftOut left out}. */
  public long ignored() {
    return summary.sources().ignored();
  }

  /** Returns how many of the ignored sources are images that are too small or too narrow. */
  public long leftOut() {
    return summary.leftOut();
  }

  /** Returns the number of sources that could not be resized. */
  public long failed() {
    return summary.sources().failed();
  }

  /** Returns the number of pictures written. */
  public long written() {
    return summary.outputs().written();
  }

  /** Returns the bytes of the pictures written. */
  public long writtenBytes() {
    return summary.outputs().bytes();
  }

  /** Returns the number of pictures that pruning deleted. */
  public long pruned() {
    return summary.outputs().pruned();
  }

  /** Returns the number of outdated pictures that were taken out of shards. */
  public long replaced() {
    return summary.outputs().replaced();
  }

  /** Returns the number of files that were deleted because a killed task had not recorded them. */
  public long abandoned() {
    return summary.outputs().abandoned();
  }

  /** Returns the number of flaws that did not stop an image, such as an unusable profile. */
  public long warnings() {
    return summary.warningCount();
  }

  /** Returns the time that the run took. */
  public double seconds() {
    return summary.seconds();
  }

  /** Returns whether more sources failed than {@link ResizeAction#maxFailures} allows. */
  public boolean tooManyFailures() {
    return summary.tooManyFailures();
  }

  /** Returns a few failures of each reason; {@code _mipmill/failures.jsonl} has them all. */
  public List<Failure> sampleFailures() {
    return summary.failures().stream()
        .flatMap(
            group ->
                group.sample().stream()
                    .map(remark -> new Failure(remark.source(), group.reason(), remark.message())))
        .toList();
  }

  @Override
  public String toString() {
    return summary.sources() + ", " + summary.outputs();
  }
}
