package io.mipmill.job.storage;

import java.io.Serializable;
import java.net.URI;
import org.apache.hadoop.fs.Path;

/**
 * Where a file or folder is. Nothing in it is escaped, so any name fits.
 *
 * @param root the store: {@code file:}, {@code s3a://bucket}, {@code hdfs://namenode:8020}
 * @param path absolute, with single slashes and none at the end
 */
public record Location(String root, String path) implements Serializable {
  /** The name of the folder in which a run keeps its own files. */
  public static final String BOOKKEEPING = "_mipmill";

  static final String LOCAL = "file:";

  /** The inverse of {@link #toString}. Text from a user goes to {@link Storage#locate} instead. */
  public static Location parse(String text) {
    int afterScheme = text.indexOf(':') + 1;
    int path = text.indexOf('/', text.startsWith("//", afterScheme) ? afterScheme + 2 : 0);
    String root = text.substring(0, path);
    String key = text.substring(path + 1);
    return new Location(root, "/" + (root.equals(LOCAL) ? key : OddKeys.toPath(key)));
  }

  static Location of(Path qualified) {
    URI uri = qualified.toUri();
    String root = uri.getScheme() + (uri.getAuthority() == null ? ":" : "://" + uri.getAuthority());
    return new Location(root, uri.getPath().isEmpty() ? "/" : uri.getPath());
  }

  /** The location at a relative path below this one; the empty path gives this one. */
  public Location resolve(String relative) {
    return relative.isEmpty() ? this : new Location(root, prefix() + relative);
  }

  /** The folder that holds this location; the top folder is its own parent. */
  public Location parent() {
    return new Location(root, path.substring(0, Math.max(1, path.lastIndexOf('/'))));
  }

  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Whether the other location is this one or lies below it. */
  public boolean contains(Location other) {
    return root.equals(other.root)
        && other.path.startsWith(path)
        && (isTop()
            || other.path.length() == path.length()
            || other.path.charAt(path.length()) == '/');
  }

  /** The relative path of a location that this one {@linkplain #contains contains}. */
  public String relativize(Location other) {
    if (!contains(other)) {
      throw new IllegalArgumentException(other + " is not inside " + this);
    }
    return other.path.substring(Math.min(other.path.length(), isTop() ? 1 : path.length() + 1));
  }

  /** The same as a name for outputs: a key such as {@code a//b} gives {@code a/b}. */
  public String nameOf(Location other) {
    return isLocal() ? relativize(other) : OddKeys.tidy(relativize(other));
  }

  /** Whether this is a key with {@code //} or dots for a name, which only a flat listing finds. */
  public boolean isOddKey() {
    return !isLocal() && !OddKeys.toKey(path).equals(path);
  }

  public boolean isLocal() {
    return root.equals(LOCAL);
  }

  /** Built from its parts, because Hadoop's parser takes a colon in a name for a scheme. */
  Path hadoopPath() {
    int slashes = root.indexOf("//");
    return new Path(scheme(), slashes < 0 ? null : root.substring(slashes + 2), path);
  }

  String scheme() {
    return root.substring(0, root.indexOf(':'));
  }

  boolean isTop() {
    return path.length() == 1;
  }

  private String prefix() {
    return isTop() ? path : path + "/";
  }

  @Override
  public String toString() {
    return root + (isLocal() ? path : OddKeys.toKey(path));
  }
}
