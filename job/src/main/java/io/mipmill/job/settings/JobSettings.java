package io.mipmill.job.settings;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one run is asked to do. Wrong usage is an {@link IllegalArgumentException} with a
 * message for the user.
 *
 * @param inputs files, folders or globs, as paths or URIs
 * @param output the output folder, as a path or URI
 * @param resampler the sizes to make
 * @param include globs of which a relative path must match one, unless there are none
 * @param exclude globs of which a relative path must match none
 * @param read how the inputs hold their images
 * @param columns which columns of a source table are used
 * @param write how the outputs are stored
 * @param shardBytes the size that a tar shard or Parquet file stays within
 * @param force whether to redo what is up to date
 * @param prune whether to delete outputs whose source or size is gone
 * @param dryRun whether to count the work and write nothing
 * @param maxFailures how many images may fail
 * @param maxPrune how many pictures a prune may remove; null means any number
 * @param movedFrom earlier places of the inputs, whose outputs this run adopts
 * @param cacheControl the Cache-Control header of pictures on a store that has one
 * @param redo formats whose sources are redone although they are up to date
 * @param duplicates by how many bits the hashes of near-duplicates may differ; null seeks none
 * @param systemFolders whether to read the caches and recycle bins below an input
 * @param query rows to read in place of the inputs
 * @param tableLayout how an output table holds its pictures
 * @param rules picture options for some of the sources
 * @param nameEncoding the character set of names in archives that are not UTF-8
 * @param keepsSamples whether the members of a WebDataset sample stay together, under their names
 */
public record JobSettings(
    List<String> inputs,
    String output,
    Resampler resampler,
    List<String> include,
    List<String> exclude,
    ReadMode read,
    TableColumns columns,
    WriteMode write,
    long shardBytes,
    boolean force,
    boolean prune,
    boolean dryRun,
    Limit maxFailures,
    @Nullable Limit maxPrune,
    List<String> movedFrom,
    @Nullable String cacheControl,
    Set<Format> redo,
    @Nullable Integer duplicates,
    boolean systemFolders,
    @Nullable Query query,
    TableLayout tableLayout,
    List<PathRule> rules,
    @Nullable String nameEncoding,
    boolean keepsSamples)
    implements Serializable {

  /** The default for {@code shardBytes}. */
  public static final long DEFAULT_SHARD_BYTES = 256L << 20;

  /** The default for {@code maxFailures}. */
  public static final String DEFAULT_MAX_FAILURES = "0";

  /** The largest {@code duplicates}. Beyond it, unrelated pictures match. */
  public static final int MAX_DUPLICATE_BITS = 16;

  /** Checks that the settings fit together. */
  public JobSettings {
    inputs = List.copyOf(inputs);
    include = List.copyOf(include);
    exclude = List.copyOf(exclude);
    movedFrom = List.copyOf(movedFrom);
    redo = Set.copyOf(redo);
    rules = List.copyOf(rules);
    require(!inputs.isEmpty() || query != null, "Give at least one --input.");
    require(inputs.isEmpty() || query == null, "Give --input or --query, not both.");
    require(query == null || read == ReadMode.TABLE, "--query gives a table. Leave out --read.");
    require(inputs.stream().noneMatch(String::isBlank), "--input is empty.");
    require(!output.isBlank(), "--output is empty.");
    require(include.stream().noneMatch(String::isBlank), "--include is empty.");
    require(exclude.stream().noneMatch(String::isBlank), "--exclude is empty.");
    require(shardBytes > 0, "--shard-size must be above zero.");
    require(
        read == ReadMode.TABLE || read == ReadMode.LIST || columns.uri() == null,
        "--uri-column needs --read table, or --read list for a CSV file.");
    require(
        read == ReadMode.TABLE || columns.uri() != null || columns.equals(TableColumns.DEFAULT),
        read == ReadMode.LIST && columns.content() == null
            ? "A list has columns only with --uri-column, which names the one with the images' paths."
            : "--content-column, --key-column, --version-column and --keep-columns need --read table.");
    require(
        tableLayout == TableLayout.PLAIN || write == WriteMode.PARQUET,
        "--table-layout needs --write parquet.");
    require(
        nameEncoding == null || read == ReadMode.ARCHIVES,
        "--name-encoding needs --read archives.");
    require(
        nameEncoding == null
            || (nameEncoding.matches("\\p{Alnum}[\\w+.:-]*") && Charset.isSupported(nameEncoding)),
        "--name-encoding is a character set such as shift_jis, gbk or cp866, not '"
            + nameEncoding
            + "'.");
    require(
        !keepsSamples || (read == ReadMode.ARCHIVES && write == WriteMode.TAR),
        "--samples webdataset needs --read archives and --write tar.");
    require(
        !write.isPacked() || resampler.sizes().stream().noneMatch(size -> size.kind().isTileSet()),
        "The sizes dzi and iiif are folders of tiles, and need --write files.");
    require(
        columns.keep().isEmpty() || write.isPacked(),
        "--keep-columns needs --write parquet or --write tar.");
    require(maxPrune == null || prune, "--max-prune needs --prune.");
    require(movedFrom.stream().noneMatch(String::isBlank), "--moved-from is empty.");
    require(
        cacheControl == null || cacheControl.matches("[ -~]*[!-~][ -~]*"),
        "--cache-control is one line of ASCII text, such as 'public, max-age=86400'.");
    require(
        duplicates == null || (duplicates >= 0 && duplicates <= MAX_DUPLICATE_BITS),
        "--duplicates is a number of bits from 0 to " + MAX_DUPLICATE_BITS + ", such as 6.");
    require(
        duplicates == null
            || resampler.factColumns().stream().anyMatch(fact -> fact.name().equals("phash")),
        "Duplicates are found by their pHash. Build the resampler with describe(\"phash\").");
  }

  /** Returns, for each size's name, a value that changes whenever its outputs would. */
  public Map<String, String> fingerprints() {
    return fingerprints(resampler);
  }

  /** Returns the same for the resampler that a rule gives some sources. */
  public Map<String, String> fingerprints(Resampler chosen) {
    String kept = columns.keep().isEmpty() ? "" : " keep=" + String.join(",", columns.keep());
    String content = columns.content() == null ? "" : " content=" + columns.content();
    String key = columns.key() == null ? "" : " key=" + columns.key();
    String layout = tableLayout == TableLayout.PLAIN ? "" : " layout=huggingface";
    // A sample has several paths, so any rule may bear on it.
    String samples =
        keepsSamples
            ? rules.stream()
                .map(rule -> " " + rule.glob() + ":" + rule.options())
                .collect(Collectors.joining("", " samples", " " + resampler.selection()))
            : "";
    Map<String, String> fingerprints = new LinkedHashMap<>();
    for (var size : chosen.sizes()) {
      fingerprints.put(size.name(), size.fingerprint() + content + key + kept + layout + samples);
    }
    return fingerprints;
  }

  /**
   * Returns the options that decide what a source is called, as they are typed. Under other ones,
   * the absence of a name says nothing about its source.
   */
  public String naming() {
    return "--read "
        + read.name().toLowerCase(Locale.ROOT)
        + (keepsSamples ? " --samples webdataset" : "")
        + (columns.uri() == null ? "" : " --uri-column " + columns.uri().toLowerCase(Locale.ROOT))
        + (columns.key() == null ? "" : " --key-column " + columns.key().toLowerCase(Locale.ROOT));
  }

  /** Returns whether the images lie in a table, whose own partitions then decide the tasks. */
  public boolean scansRows() {
    return read == ReadMode.TABLE && columns.uri() == null;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
