package io.mipmill.job.settings;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a source table that a run uses. Dots lead into structs, as in {@code image.bytes}.
 *
 * @param content the encoded image; null means {@code content}, or else the only binary column
 * @param key the name of the image; null means the {@code path} column beside the content, or else
 *     the file's name and the row's number
 * @param keep top-level columns that are copied to the output
 * @param uri where the image is, if the rows only point at it
 * @param version what changes whenever a row's image does; null has the image itself compared
 */
public record TableColumns(
    @Nullable String content,
    @Nullable String key,
    List<String> keep,
    @Nullable String uri,
    @Nullable String version)
    implements Serializable {
  /** Finds the content and the key by itself and keeps nothing else. */
  public static final TableColumns DEFAULT = new TableColumns(null, null, List.of());

  /** Among the kept columns, stands for all. */
  public static final String ALL = "*";

  /** Copies the list, and checks that the columns fit together. */
  public TableColumns {
    keep = List.copyOf(keep);
    if (content != null && uri != null) {
      throw new IllegalArgumentException("Give --content-column or --uri-column, not both.");
    }
  }

  /** Names the columns of rows that hold their images and are judged by them. */
  public TableColumns(@Nullable String content, @Nullable String key, List<String> keep) {
    this(content, key, keep, null, null);
  }

  /** Returns whether images are to be named by the numbers of their rows. */
  public boolean isKeyedByRow() {
    return "#row".equalsIgnoreCase(key);
  }
}
