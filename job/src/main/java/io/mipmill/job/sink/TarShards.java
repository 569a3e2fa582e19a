package io.mipmill.job.sink;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.mipmill.core.result.Rendition;
import io.mipmill.job.parquet.Groups;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.ArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/**
 * WebDataset shards: a sample's sizes, its JSON and its companions lie together under one key.
 * Commons Compress is called through its base types, whose methods are the same in all versions.
 */
record TarShards() implements ShardFormat {
  private static final int BLOCK = 512;
  private static final int LONGEST_PLAIN_NAME = 99;
  private static final Pattern OUR_JSON =
      Pattern.compile("\\{\"source\":\".*?\",\"source_width\":");

  /**
   * Returns the key of a source. WebDataset ends a key at the first dot of a name, so the dot
   * before the extension becomes an underscore, and whatever would make that ambiguous is escaped.
   */
  static String keyOf(String source) {
    int start = source.lastIndexOf('/') + 1;
    String name = source.substring(start).replace("%", "%25");
    int dot = name.lastIndexOf('.');
    String stem = dot < 0 ? "" : name.substring(0, dot).replace(".", "%2E") + "_";
    return source.substring(0, start) + stem + name.substring(dot + 1).replace("_", "%5F");
  }

  @Override
  public String extension() {
    return "tar";
  }

  @Override
  public String folder(String sizeName) {
    return "";
  }

  @Override
  public Builder start(OutputStream out, Pictures first) {
    return new TarBuilder(out, TarShards::members);
  }

  @Override
  public boolean copyWithout(Storage storage, Entry shard, Set<String> sources, OutputStream out)
      throws IOException {
    return copyWithoutKeys(
        storage, shard, sources.stream().map(TarShards::keyOf).collect(Collectors.toSet()), out);
  }

  static boolean copyWithoutKeys(Storage storage, Entry shard, Set<String> keys, OutputStream out)
      throws IOException {
    ArchiveOutputStream copy = tarOn(out);
    boolean hasOthers = false;
    try (InputStream raw = storage.open(shard);
        ArchiveInputStream in = new TarArchiveInputStream(raw, "UTF-8")) {
      for (ArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        String name = entry.getName();
        int dot = name.indexOf('.', name.lastIndexOf('/'));
        if (!keys.contains(dot < 0 ? name : name.substring(0, dot))) {
          put(copy, name, in.readAllBytes());
          hasOthers = true;
        }
      }
    }
    copy.finish();
    return hasOthers;
  }

  private static ArchiveOutputStream tarOn(OutputStream out) {
    var tar = new TarArchiveOutputStream(out, BLOCK, "UTF-8");
    tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    return tar;
  }

  /** With no time and no owner, so that the same samples give the same bytes. */
  private static void put(ArchiveOutputStream tar, String name, byte[] content) throws IOException {
    var entry = new TarArchiveEntry(name);
    entry.setSize(content.length);
    entry.setModTime(0);
    tar.putArchiveEntry(entry);
    tar.write(content);
    tar.closeArchiveEntry();
  }

  /** Returns the JSON of a sample. */
  static byte[] describe(Pictures pictures) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("source", pictures.source())
            .put("source_width", pictures.label().info().width())
            .put("source_height", pictures.label().info().height());
    pictures
        .label()
        .facts()
        .forEach(
            (column, value) -> {
              if (value instanceof Double number) {
                json.put(column, number);
              } else {
                json.put(column, value.toString());
              }
            });
    ObjectNode sizes = json.putObject("sizes");
    for (Rendition rendition : pictures.renditions()) {
      sizes
          .putObject(rendition.name())
          .put("width", rendition.width())
          .put("height", rendition.height())
          .put("format", rendition.format().label());
    }
    if (pictures.columns() != null) {
      json.set("columns", Groups.toJson(pictures.columns()));
    }
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }

  private static Map<String, byte[]> members(Pictures pictures) {
    Map<String, byte[]> bySuffix = new LinkedHashMap<>();
    for (Rendition rendition : pictures.renditions()) {
      bySuffix.put(
          rendition.name() + "." + rendition.format().extensions().get(0), rendition.content());
    }
    bySuffix.put("json", describe(pictures));
    // WebDataset lowers suffixes, and takes two that are then equal for an error.
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    taken.addAll(bySuffix.keySet());
    // In a shard of ours the original's JSON is source.json already, and keeps that name.
    pictures.companions().entrySet().stream()
        .sorted(Comparator.comparing(TarShards::isOurJson))
        .forEach(
            companion -> {
              String suffix = companion.getKey();
              while (!taken.add(suffix)) {
                suffix = "source." + suffix;
              }
              bySuffix.put(suffix, companion.getValue());
            });
    String key = keyOf(pictures.source());
    Map<String, byte[]> members = new LinkedHashMap<>();
    bySuffix.forEach((suffix, content) -> members.put(key + "." + suffix, content));
    return members;
  }

  private static boolean isOurJson(Map.Entry<String, byte[]> companion) {
    return companion.getKey().equals("json")
        && OUR_JSON.matcher(new String(companion.getValue(), StandardCharsets.UTF_8)).lookingAt();
  }

  static final class TarBuilder implements Builder {
    private final ArchiveOutputStream tar;
    private final Function<Pictures, Map<String, byte[]>> layout;
    private long length = 2L * BLOCK; // The end marker.

    TarBuilder(OutputStream out, Function<Pictures, Map<String, byte[]>> layout) {
      this.tar = tarOn(out);
      this.layout = layout;
    }

    @Override
    public boolean fits(Pictures pictures, List<Rendition> renditions, long limit) {
      return length + lengthOf(layout.apply(pictures)) <= limit;
    }

    @Override
    public void add(Pictures pictures, List<Rendition> renditions) throws IOException {
      Map<String, byte[]> members = layout.apply(pictures);
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        put(tar, member.getKey(), member.getValue());
      }
      length += lengthOf(members);
    }

    @Override
    public void finish() throws IOException {
      tar.finish();
    }

    private static long lengthOf(Map<String, byte[]> members) {
      long total = 0;
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        int name = member.getKey().getBytes(StandardCharsets.UTF_8).length;
        // A long name needs a header of its own, and a record with a few more bytes than it.
        total += name > LONGEST_PLAIN_NAME ? BLOCK + padded(name + 32L) : 0;
        total += BLOCK + padded(member.getValue().length);
      }
      return total;
    }

    private static long padded(long bytes) {
      return bytes + Math.floorMod(-bytes, BLOCK);
    }
  }
}
