package io.mipmill.job.listing;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The folders that a listing did not look into. Nothing in them may be taken for gone. */
public final class LeftOutFolders implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Set<String> outputs = new TreeSet<>();
  private final Set<String> links = new TreeSet<>();
  // A NAS has one in every folder, so only their names are kept.
  private final Set<String> systemNames = new TreeSet<>();
  private long systemFolders;

  void add(Item folder, Body.LeftOut.Cause cause) {
    if (cause == Body.LeftOut.Cause.OTHER_OUTPUT) {
      outputs.add(folder.path());
    } else if (cause == Body.LeftOut.Cause.LINK_INTO_OUTPUT) {
      links.add(folder.path());
    } else {
      systemNames.add(folder.name());
      systemFolders++;
    }
  }

  void addAll(LeftOutFolders other) {
    outputs.addAll(other.outputs);
    links.addAll(other.links);
    systemNames.addAll(other.systemNames);
    systemFolders += other.systemFolders;
  }

  /** Returns whether a source of this path would lie in one of them. */
  public boolean hide(String path) {
    if (outputs.isEmpty() && links.isEmpty() && systemNames.isEmpty()) {
      return false;
    }
    for (int start = 0, end; (end = path.indexOf('/', start)) >= 0; start = end + 1) {
      if (outputs.contains(path.substring(0, end))
          || links.contains(path.substring(0, end))
          || systemNames.contains(path.substring(start, end))) {
        return true;
      }
    }
    return links.contains(path);
  }

  /** Returns a sentence for each kind of folder that was met. */
  public List<String> notices() {
    List<String> notices = new ArrayList<>();
    if (!outputs.isEmpty()) {
      notices.add(
          "Left out %s with the output of another mipmill command: %s."
              .formatted(folders(outputs.size()), some(outputs)));
    }
    if (!links.isEmpty()) {
      notices.add(
          "Left out what these links lead to, since it is in the output: %s."
              .formatted(some(links)));
    }
    if (systemFolders > 0) {
      notices.add(
          "Left out %s of caches, snapshots or deleted files: %s. --system-folders brings them back."
              .formatted(folders(systemFolders), some(systemNames)));
    }
    return notices;
  }

  private static String folders(long count) {
    return count + (count == 1 ? " folder" : " folders");
  }

  private static String some(Set<String> names) {
    return names.stream().limit(3).collect(Collectors.joining(", "))
        + (names.size() > 3 ? " and others" : "");
  }
}
