package io.mipmill.job.manifest;

import java.util.Locale;

/** What a row says. Users see {@link #OK}, {@link #FAILED} and {@link #LEFT_OUT}. */
public enum RowStatus {
  /** The output is the current one for its source and size. */
  OK,
  /** The latest attempt failed. */
  FAILED,
  /** The source is an image, but too small or too narrow to be wanted. */
  LEFT_OUT,
  /** The source is no image, and need not be looked at again. */
  IGNORED,
  /** The size yields nothing for this source, as a MIP chain for a single pixel. */
  BLANK,
  /** The output still exists, but is no longer what its source yields. */
  SUPERSEDED,
  /** The output is to be deleted, because pruning found no use for it. */
  PRUNED,
  /** The sample is to be taken out of its shard, because another shard has it too. */
  REPLACED,
  /** A task was about to write the output. It may exist, or appear later. */
  ANNOUNCED;

  /** Returns whether the row is the latest word on its source and size. */
  public boolean isCurrent() {
    return compareTo(SUPERSEDED) < 0;
  }

  /** Returns whether the output, if there is one, is to stay. */
  public boolean isLive() {
    return compareTo(SUPERSEDED) <= 0;
  }

  /** Returns whether the output is to be deleted. */
  public boolean isCondemned() {
    return this == PRUNED || this == REPLACED;
  }

  boolean isPublic() {
    return compareTo(LEFT_OUT) <= 0;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
