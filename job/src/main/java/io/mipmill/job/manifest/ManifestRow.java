package io.mipmill.job.manifest;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Stamp;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What became of one source at one size.
 *
 * @param size the size that was asked for, such as {@code mip}
 * @param renditions the number of rows that this size gave for this source
 * @param release the version of mipmill that made the picture
 */
@DefaultSerializer(JavaSerializer.class)
public record ManifestRow(
    Origin origin,
    String size,
    String fingerprint,
    int renditions,
    RowStatus status,
    Version version,
    String release,
    @Nullable SourceInfo info,
    Facts facts,
    @Nullable Output output,
    @Nullable Failure failure)
    implements Serializable {

  /** The release that wrote no release into its rows. */
  public static final String FIRST_RELEASE = "1.0.0";

  /**
   * The source as it was when it was read.
   *
   * @param naming the options that gave it its path; empty in rows of format 1
   */
  public record Origin(String path, String input, String uri, Stamp stamp, String naming)
      implements Serializable {
    /** Describes an item. */
    public static Origin of(Item item, String naming) {
      return new Origin(item.path(), item.input(), item.uri(), item.stamp(), naming);
    }
  }

  /** Who wrote a row. Later runs, and later attempts within a run, have higher numbers. */
  public record Version(long run, long attempt) implements Serializable {}

  /**
   * What was measured of the source.
   *
   * @param described the columns that were asked for
   * @param values those of them that the source has a value for
   */
  public record Facts(Set<String> described, Map<String, Object> values) implements Serializable {
    /** Nothing was asked for. */
    public static final Facts NONE = new Facts(Set.of(), Map.of());

    /** Returns these facts, and the earlier ones that were not measured again. */
    public Facts over(Facts earlier) {
      Set<String> names = new HashSet<>(earlier.described);
      names.addAll(described);
      Map<String, Object> all = new HashMap<>(earlier.values);
      all.keySet().removeAll(described);
      all.putAll(values);
      return new Facts(Set.copyOf(names), Map.copyOf(all));
    }
  }

  /**
   * A stored picture.
   *
   * @param name its size's own name, such as {@code mip3}
   * @param path the file or shard that holds it, relative to the output folder
   * @param checksum the SHA-256 of the picture, in hexadecimal
   * @param tiles how a tile set is cut, or empty. Its path and checksum are then its descriptor's,
   *     and its bytes those of all its files.
   * @param shardBytes the length of the shard that holds it; 0 if none does, or release 1.0 wrote
   *     it
   */
  public record Output(
      String name,
      String path,
      Format format,
      int width,
      int height,
      long bytes,
      String checksum,
      String tiles,
      long shardBytes)
      implements Serializable {
    /** A picture or a tile set that is in no shard. */
    public Output(
        String name,
        String path,
        Format format,
        int width,
        int height,
        long bytes,
        String checksum,
        String tiles) {
      this(name, path, format, width, height, bytes, checksum, tiles, 0);
    }

    /** A picture that is one file. */
    public Output(
        String name,
        String path,
        Format format,
        int width,
        int height,
        long bytes,
        String checksum) {
      this(name, path, format, width, height, bytes, checksum, "");
    }

    /** Returns the same picture in a shard. */
    public Output in(Shard shard) {
      return new Output(
          name, shard.path(), format, width, height, bytes, checksum, tiles, shard.length());
    }

    /** Returns whether its shard has been cut short, as by a power cut or a broken copy. */
    public boolean isCutShortAt(long shardLength) {
      return shardLength < shardBytes || shardLength == 0;
    }
  }

  /** A shard, by its path relative to the output folder. */
  public record Shard(String path, long length) implements Serializable {}

  /** Why a source failed or was left out. */
  public record Failure(Reason reason, String message) implements Serializable {}

  /** Returns the path of the source. */
  public String source() {
    return origin.path();
  }

  /** Returns the name of the picture or, where there is none, of the size. */
  public String name() {
    return output == null ? size : output.name();
  }

  /** Returns the path of the output, or nothing. */
  public String outputPath() {
    return output == null ? "" : output.path();
  }

  /** Returns this row as a later run records it again. */
  public ManifestRow renewed(Origin newOrigin, Version newVersion, Facts newFacts) {
    return copy(newOrigin, status, newVersion, newFacts, output);
  }

  /** Returns this row with its picture in another shard. */
  public ManifestRow in(Shard shard) {
    return copy(origin, status, version, facts, Objects.requireNonNull(output).in(shard));
  }

  ManifestRow with(RowStatus newStatus) {
    return copy(origin, newStatus, version, facts, output);
  }

  ManifestRow from(Origin newOrigin) {
    return copy(newOrigin, status, version, facts, output);
  }

  private ManifestRow copy(
      Origin from, RowStatus state, Version by, Facts known, @Nullable Output made) {
    return new ManifestRow(
        from, size, fingerprint, renditions, state, by, release, info, known, made, failure);
  }
}
