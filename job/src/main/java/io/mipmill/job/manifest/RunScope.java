package io.mipmill.job.manifest;

import io.mipmill.job.listing.LeftOutFolders;
import io.mipmill.job.listing.PathFilter;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The sources that a run answers for. What lies outside was written by another command, or was not
 * looked for.
 *
 * @param naming the options that give this run's sources their paths
 */
public record RunScope(
    List<String> inputs, PathFilter filter, LeftOutFolders leftOut, String naming)
    implements Serializable {
  /** Returns whether this run's listing would show the row's source, if that still exists. */
  public boolean covers(ManifestRow row) {
    return inputs.contains(row.origin().input())
        && filter.accepts(row.source())
        && !leftOut.hide(row.source());
  }

  /** Returns the options that named a row's source, if this run would name it otherwise. */
  Optional<String> otherNaming(ManifestRow row) {
    List<String> possible =
        row.origin().naming().isEmpty() ? formatOneNamings(row) : List.of(row.origin().naming());
    return possible.contains(naming) ? Optional.empty() : Optional.of(possible.get(0));
  }

  /** Format 1 did not record them, but each way of reading leaves its mark on a row. */
  private static List<String> formatOneNamings(ManifestRow row) {
    ManifestRow.Origin origin = row.origin();
    if (origin.stamp().etag().startsWith("crc32:")) {
      return List.of("--read archives");
    }
    if (!origin.uri().endsWith("/" + origin.path().substring(origin.path().lastIndexOf('/') + 1))) {
      Matcher key = Pattern.compile(" key=(.*?)( keep=.*)?$").matcher(row.fingerprint());
      String column = key.find() ? " --key-column " + key.group(1).toLowerCase(Locale.ROOT) : "";
      return List.of("--read table" + column);
    }
    String top = origin.input().replaceFirst("/[^/]*[*?\\[{].*", "");
    return (origin.uri() + "/").startsWith(top.endsWith("/") ? top : top + "/")
        ? List.of("--read files", "--read archives", "--read list")
        : List.of("--read list");
  }
}
