package io.mipmill.job.source;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Finds the captions and labels that belong to some images, in whatever order they lie. */
final class Companions<T> {
  /** For {@code a.en.txt}: {@code a} has {@code en.txt}, and {@code a.en} has {@code txt}. */
  private final Map<String, Map<String, T>> byStem = new HashMap<>();

  private final Set<String> imageStems = new HashSet<>();

  /** Found once for a key, which all frames of a series such as {@code take.0001.png} share. */
  private final Map<String, Map<String, T>> shared = new HashMap<>();

  /**
   * Indexes files by their paths.
   *
   * @param others the files that are no images
   */
  Companions(Collection<String> images, Map<String, T> others) {
    others.forEach(
        (name, file) -> {
          for (int dot = firstDot(name); dot >= 0; dot = name.indexOf('.', dot + 1)) {
            byStem
                .computeIfAbsent(name.substring(0, dot), stem -> new HashMap<>())
                .put(name.substring(dot + 1), file);
          }
        });
    if (!others.isEmpty()) {
      images.forEach(image -> imageStems.add(stemOf(image)));
    }
  }

  /**
   * Returns the files that share an image's name up to its extension, by suffix. One of several
   * pictures of a sample, such as {@code a.left.jpg}, also gets those of the whole sample: {@code
   * a.json} and, where there is such a file, {@code a.source.json}, but not {@code a.right.txt}.
   */
  Map<String, T> of(String image) {
    String key = keyOf(image);
    String stem = stemOf(image);
    Map<String, T> found = new HashMap<>();
    if (!key.equals(stem)) {
      found.putAll(shared.computeIfAbsent(key, this::ofWholeSample));
    }
    found.putAll(byStem.getOrDefault(stem, Map.of()));
    return Map.copyOf(found);
  }

  private Map<String, T> ofWholeSample(String key) {
    Map<String, T> files = new HashMap<>(byStem.getOrDefault(key, Map.of()));
    boolean isSample = files.containsKey("json");
    files.keySet().removeIf(suffix -> suffix.contains(".") && (!isSample || hasOwner(key, suffix)));
    // A copy, since a map keeps the table that it once needed, and walks all of it.
    return Map.copyOf(files);
  }

  private boolean hasOwner(String key, String suffix) {
    for (int dot = suffix.indexOf('.'); dot >= 0; dot = suffix.indexOf('.', dot + 1)) {
      if (imageStems.contains(key + "." + suffix.substring(0, dot))) {
        return true;
      }
    }
    return false;
  }

  /** Returns WebDataset's key: the path up to the first dot of its last part. */
  static String keyOf(String path) {
    int dot = firstDot(path);
    return dot < 0 ? path : path.substring(0, dot);
  }

  private static String stemOf(String path) {
    return firstDot(path) < 0 ? path : path.substring(0, path.lastIndexOf('.'));
  }

  private static int firstDot(String name) {
    return name.indexOf('.', name.lastIndexOf('/') + 1);
  }
}
