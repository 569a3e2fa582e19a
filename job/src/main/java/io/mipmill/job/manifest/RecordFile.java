package io.mipmill.job.manifest;

import java.io.Serializable;

/**
 * An immutable file of settled rows, as a commit names it.
 *
 * @param path relative to {@code _mipmill}
 * @param isPublic whether users get a copy of it in {@code _mipmill/manifest}
 * @param condemned how many of its rows are of outputs that are to be deleted
 * @param announced how many are of files that were announced and never recorded
 */
record RecordFile(
    String path, long length, long rows, boolean isPublic, long condemned, long announced)
    implements Serializable {

  /** Whether it is a file of format 1, which that release may still replace. */
  boolean isImported() {
    return !path.startsWith("records/");
  }
}
