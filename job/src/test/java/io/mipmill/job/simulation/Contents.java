package io.mipmill.job.simulation;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All that a store holds at one moment, by absolute path. Immutable, so a snapshot is free. */
final class Contents {
  static final Contents EMPTY = new Contents(new TreeMap<>());

  /** A file, or a folder that was made explicitly. Each write gives a new instance. */
  record Node(byte[] bytes, long modified, boolean isFolder) {}

  private final NavigableMap<String, Node> nodes;

  private Contents(NavigableMap<String, Node> nodes) {
    this.nodes = Collections.unmodifiableNavigableMap(nodes);
  }

  @Nullable Node get(String path) {
    return nodes.get(path);
  }

  @Nullable Node file(String path) {
    Node node = nodes.get(path);
    return node == null || node.isFolder() ? null : node;
  }

  /** Everything in a folder, at any depth. */
  NavigableMap<String, Node> below(String folder) {
    String prefix = folder.endsWith("/") ? folder : folder + "/";
    return nodes.subMap(prefix, false, prefix + Character.MAX_VALUE, false);
  }

  List<String> filesBelow(String folder) {
    return below(folder).entrySet().stream()
        .filter(entry -> !entry.getValue().isFolder())
        .map(Map.Entry::getKey)
        .toList();
  }

  Contents with(String path, byte[] bytes, long modified) {
    return with(path, new Node(bytes, modified, false));
  }

  Contents with(String path, Node node) {
    var changed = new TreeMap<>(nodes);
    changed.put(path, node);
    return new Contents(changed);
  }

  /** Takes a folder's contents along. */
  Contents without(String path) {
    var changed = new TreeMap<>(nodes);
    changed.remove(path);
    changed.keySet().removeAll(below(path).keySet());
    return new Contents(changed);
  }
}
