package io.mipmill.job.sink;

import io.mipmill.core.result.Rendition;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * WebDataset shards that take the place of the source shards: each sample has its own key and
 * member names. A source's path is its archive's and then its key, and within a shard no key is the
 * end of another source's path, so that the path alone finds a sample again.
 */
record SampleShards() implements ShardFormat {
  @Override
  public String extension() {
    return "tar";
  }

  @Override
  public String folder(String sizeName) {
    return "";
  }

  /** Returns whether a row is of a picture in such a shard. */
  static boolean holds(ManifestRow row) {
    return row.name().contains("/");
  }

  @Override
  public Builder start(OutputStream out, Pictures first) {
    var tar = new TarShards.TarBuilder(out, SampleShards::members);
    Set<String> keys = new HashSet<>();
    Set<String> endings = new HashSet<>();
    return new Builder() {
      @Override
      public boolean fits(Pictures pictures, List<Rendition> renditions, long limit) {
        return !endings.contains(keyOf(pictures))
            && endingsOf(pictures.source()).noneMatch(keys::contains)
            && tar.fits(pictures, renditions, limit);
      }

      @Override
      public void add(Pictures pictures, List<Rendition> renditions) throws IOException {
        keys.add(keyOf(pictures));
        endingsOf(pictures.source()).forEach(endings::add);
        tar.add(pictures, renditions);
      }

      @Override
      public void finish() throws IOException {
        tar.finish();
      }
    };
  }

  @Override
  public boolean copyWithout(Storage storage, Entry shard, Set<String> sources, OutputStream out)
      throws IOException {
    Set<String> keys =
        sources.stream().flatMap(SampleShards::endingsOf).collect(Collectors.toSet());
    return TarShards.copyWithoutKeys(storage, shard, keys, out);
  }

  /** The members are ready, by what follows the key in their names. */
  private static Map<String, byte[]> members(Pictures pictures) {
    String key = keyOf(pictures);
    Map<String, byte[]> members = new LinkedHashMap<>();
    pictures.companions().forEach((ending, content) -> members.put(key + ending, content));
    if (!pictures.label().facts().isEmpty()) {
      members.putIfAbsent(key + ".mipmill.json", TarShards.describe(pictures));
    }
    return members;
  }

  /** What follows the longest start of the path that the archive's URI ends with. */
  private static String keyOf(Pictures pictures) {
    String path = pictures.source();
    String archive = pictures.label().work().item().uri();
    for (int slash = path.lastIndexOf('/'); slash > 0; slash = path.lastIndexOf('/', slash - 1)) {
      if (archive.endsWith("/" + path.substring(0, slash))) {
        return path.substring(slash + 1);
      }
    }
    return path;
  }

  private static Stream<String> endingsOf(String path) {
    return IntStream.range(0, path.length())
        .filter(start -> start == 0 || path.charAt(start - 1) == '/')
        .mapToObj(path::substring);
  }
}
