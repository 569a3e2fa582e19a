package io.mipmill.job.source;

import java.util.regex.Pattern;

/** What a file's name says of the archive that it is. */
final class ArchiveNames {
  private static final Pattern READABLE =
      Pattern.compile("(?is).*\\.(tar|tar\\.gz|tgz|zip|cbz|cbt)");
  private static final Pattern ZIP = Pattern.compile("(?is).*\\.(zip|cbz)");
  private static final Pattern UNSUPPORTED =
      Pattern.compile("(?is).*\\.(tar\\.(bz2|xz|zst|lz4?)|tbz2?|txz|7z|rar)");

  private ArchiveNames() {}

  static boolean isReadable(String name) {
    return READABLE.matcher(name).matches();
  }

  static boolean isZip(String name) {
    return ZIP.matcher(name).matches();
  }

  static boolean isUnsupported(String name) {
    return UNSUPPORTED.matcher(name).matches();
  }
}
