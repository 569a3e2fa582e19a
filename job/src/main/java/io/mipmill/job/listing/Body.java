package io.mipmill.job.listing;

import io.mipmill.core.result.Reason;
import java.io.Serializable;
import java.util.Map;

/** Which part of its file a source is, or why there is nothing to read. */
public sealed interface Body extends Serializable {
  /** All of the file. */
  record WholeFile() implements Body {}

  /**
   * A member of an archive.
   *
   * @param companions the captions and labels beside it, by suffix, such as {@code txt}
   * @param gzipped whether the archive can only be read from its start
   */
  record Member(Span span, Map<String, Span> companions, boolean gzipped) implements Body {}

  /** A row of a Parquet file, with the average size of that file's rows. */
  record TableRow(long index, long averageBytes) implements Body {}

  /** Known to be no image. */
  record Ignored() implements Body {}

  /** A folder that a listing leaves out on purpose, such as a recycle bin. It is no source. */
  record LeftOut(Cause cause) implements Body {
    /** Why a folder is left out. */
    public enum Cause {
      OTHER_OUTPUT,
      SYSTEM_FOLDER
    }
  }

  /** A source that fails before it is read. */
  record Refused(Reason reason, String message) implements Body {}

  /** A folder or container that could not be listed in full, and so may hide sources. */
  record Gap(Reason reason, String message) implements Body {}
}
