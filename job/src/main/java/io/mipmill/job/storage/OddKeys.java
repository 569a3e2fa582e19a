package io.mipmill.job.storage;

import java.util.regex.Pattern;

/**
 * An object's key may have {@code //}, {@code /./} or {@code /../} in it, which a Hadoop path would
 * tidy away. In a path, such a name is kept by a private-use character before it.
 */
final class OddKeys {
  private static final String MARK = "\uEF2F";
  private static final Pattern ODD = Pattern.compile("(?<=^|/)(?=\\.{0,2}/|\\.{1,2}\\z)");
  private static final Pattern MARKED = Pattern.compile("(?<=^|/)" + MARK + "(?=\\.{0,2}(/|\\z))");
  private static final Pattern NAMELESS =
      Pattern.compile("(?<=^|/)" + MARK + "\\.?/|(^|/)" + MARK + "\\.?\\z");

  private OddKeys() {}

  static String toPath(String key) {
    boolean mayBeOdd =
        key.startsWith("/") || key.startsWith(".") || key.contains("//") || key.contains("/.");
    return mayBeOdd ? ODD.matcher(key).replaceAll(MARK) : key;
  }

  static String toKey(String path) {
    return path.contains(MARK) ? MARKED.matcher(path).replaceAll("") : path;
  }

  /** The path as a file system would read it: {@code a//b} is {@code a/b}. */
  static String tidy(String path) {
    return path.contains(MARK) ? NAMELESS.matcher(path).replaceAll("") : path;
  }

  static boolean leadsUp(String path) {
    return path.contains(MARK) && (path + "/").contains("/" + MARK + "../");
  }
}
