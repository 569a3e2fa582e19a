package io.mipmill.job.storage;

import java.io.Serializable;

/** One of several disjoint parts of a folder's entries, chosen by their names. */
public record Share(int index, int count) implements Serializable {
  public static final Share ALL = new Share(0, 1);

  boolean has(Location entry) {
    // The high bits of a product, since the hashes of numbered names follow a pattern.
    return count == 1 || ((entry.name().hashCode() * 0x9E3779B9) >>> 8) % count == index;
  }
}
