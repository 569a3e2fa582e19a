package io.mipmill.job.listing;

import io.mipmill.core.result.Reason;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** Which part of its file a source is, or why there is nothing to read. */
public sealed interface Body extends Serializable {
  /** Starts the version of a row that is judged by its image. */
  String BY_CONTENT = "sha256:";

  /** Starts the version of a row that is judged by its version column. */
  String BY_COLUMN = "version:";

  /** All of the file. */
  record WholeFile() implements Body {}

  /**
   * A member of an archive.
   *
   * @param companions the captions and labels beside it, by suffix, such as {@code txt}
   * @param gzipped whether the archive can only be read from its start
   * @param within the archives within the archive that it lies in, from the outside in
   */
  record Member(Span span, Map<String, Span> companions, boolean gzipped, List<Span> within)
      implements Body {}

  /** All of the file, and the captions and labels in its folder, by suffix. */
  record Accompanied(Map<String, Sibling> companions) implements Body {}

  /** A file in the same folder as a source. */
  record Sibling(String name, Stamp stamp) implements Serializable {}

  /** Something that the user should know about a container. It is no source. */
  record Notice(String text) implements Body {}

  /**
   * An image in a row of a table.
   *
   * @param container the number that this run gives its file or query
   * @param index the row's place there
   * @param element its place in the row's list of images, or -1
   * @param key the row's key if it is in a query, whose rows may come in another order next time
   * @param bytes its length; an estimate unless the version is by content
   * @param version a digest of the image or its version column, and of the kept columns
   */
  record TableRow(int container, long index, int element, String key, long bytes, String version)
      implements Body {}

  /**
   * All of a file that a row points at.
   *
   * @param table the number that this run gives the row's table
   * @param kept the row's kept columns in base64
   * @param version a digest of the kept columns and the version column; empty without either
   */
  record Linked(int table, String kept, String version) implements Body {}

  /** Known to be no image. */
  record Ignored() implements Body {}

  /** A folder that a listing leaves out on purpose, such as a recycle bin. It is no source. */
  record LeftOut(Cause cause) implements Body {
    /** Why a folder is left out. */
    public enum Cause {
      OTHER_OUTPUT,
      SYSTEM_FOLDER,
      LINK_INTO_OUTPUT
    }
  }

  /** A source that fails before it is read. */
  record Refused(Reason reason, String message) implements Body {}

  /** A folder or container that could not be listed in full, and so may hide sources. */
  record Gap(Reason reason, String message) implements Body {}
}
