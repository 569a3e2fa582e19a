package io.mipmill.job.storage;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Applies a {@link Fence} to a flat listing, in which a folder's marker may come after its other
 * keys. Those keys come together, so a page shows the marker of every folder but the few that its
 * last key is in; the store is asked about these.
 */
final class FlatFence {
  /** Asks the store. */
  interface Probe {
    boolean exists(Location location) throws IOException;
  }

  private final Fence fence;
  private final Location top;
  private final Probe probe;
  // Folders are relative to the top, with a slash at the end; the top itself is empty.
  private Set<String> unmarked = Set.of();
  private @Nullable String closed;

  FlatFence(Fence fence, Location top, Probe probe) {
    this.fence = fence;
    this.top = top;
    this.probe = probe;
  }

  boolean hasClosedTop() {
    return "".equals(closed);
  }

  /** The page, with one folder entry in place of all that lies in a fenced folder. */
  List<Entry> apply(List<Entry> page, boolean isLast) throws IOException {
    List<String> paths = page.stream().map(entry -> top.relativize(entry.location())).toList();
    Set<String> marked = new HashSet<>();
    String segment = "/" + fence.marker() + "/";
    for (String path : paths) {
      int at = path.contains(fence.marker()) ? ("/" + path + "/").indexOf(segment) : -1;
      if (at >= 0) {
        marked.add(path.substring(0, at));
      }
    }
    if (!isLast && !paths.isEmpty()) {
      askAbout(paths.get(paths.size() - 1), marked);
    }
    List<Entry> kept = new ArrayList<>();
    for (int i = 0; i < page.size(); i++) {
      String path = paths.get(i);
      if ((closed != null && path.startsWith(closed))
          || (!fence.coversTop() && isTopMarker(path))) {
        continue;
      }
      String fenced = outermostFenced(path, marked);
      if (fenced == null) {
        kept.add(page.get(i));
      } else {
        closed = fenced;
        kept.add(Entry.folder(folder(fenced), 0));
      }
    }
    return kept;
  }

  private boolean isTopMarker(String path) {
    return path.startsWith(fence.marker()) && (path + "/").startsWith(fence.marker() + "/");
  }

  private void askAbout(String path, Set<String> marked) throws IOException {
    if (closed != null && path.startsWith(closed)) {
      return;
    }
    Set<String> found = new HashSet<>();
    for (int end = firstEnd(path); end >= 0; end = nextEnd(path, end)) {
      String folder = path.substring(0, end);
      if (marked.contains(folder)
          || (!unmarked.contains(folder) && probe.exists(folder(folder).resolve(fence.marker())))) {
        marked.add(folder);
        break;
      }
      found.add(folder);
    }
    unmarked = found;
  }

  private @Nullable String outermostFenced(String path, Set<String> marked) {
    for (int start = 0, end = firstEnd(path); end >= 0; start = end, end = nextEnd(path, end)) {
      if ((!marked.isEmpty() && marked.contains(path.substring(0, end)))
          || (end > 0 && fence.name().test(path.substring(start, end - 1)))) {
        return path.substring(0, end);
      }
    }
    return null;
  }

  private int firstEnd(String path) {
    return fence.coversTop() ? 0 : nextEnd(path, 0);
  }

  /** Where the next folder on the path ends, after its slash; or -1. */
  private static int nextEnd(String path, int from) {
    int slash = path.indexOf('/', from);
    return slash < 0 ? -1 : slash + 1;
  }

  private Location folder(String relative) {
    return top.resolve(relative.substring(0, Math.max(0, relative.length() - 1)));
  }
}
