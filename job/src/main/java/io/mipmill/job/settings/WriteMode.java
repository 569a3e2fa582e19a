package io.mipmill.job.settings;

import java.util.Locale;

/** How the outputs are stored, and what follows from that for planning and pruning. */
public enum WriteMode {
  /** A file per source and size. */
  FILES(false, false),
  /** WebDataset shards. */
  TAR(true, true),
  /** A Parquet table per size. */
  PARQUET(true, false);

  private final boolean packed;
  private final boolean wholeSamples;

  WriteMode(boolean packed, boolean wholeSamples) {
    this.packed = packed;
    this.wholeSamples = wholeSamples;
  }

  /** Returns whether a file holds many sources, and with them their labels and kept columns. */
  public boolean isPacked() {
    return packed;
  }

  /** Returns whether all sizes of a source lie together, so that they are only made together. */
  public boolean hasWholeSamples() {
    return wholeSamples;
  }

  /** Returns the spelling of the option's value. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
