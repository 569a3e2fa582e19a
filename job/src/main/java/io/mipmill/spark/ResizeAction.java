package io.mipmill.spark;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.job.Runner;
import io.mipmill.job.listing.Resamplers;
import io.mipmill.job.report.Report;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.Limit;
import io.mipmill.job.settings.PathRule;
import io.mipmill.job.settings.Query;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.SettingsDraft;
import io.mipmill.job.settings.TableColumns;
import io.mipmill.job.settings.TableLayout;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.storage.Glob;
import io.mipmill.job.summary.JobException;
import io.mipmill.job.summary.Progress;
import io.mipmill.job.table.Queries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The whole job, as the command line runs it: lists the inputs, resizes what is new or changed, and
 * writes the pictures, the manifest and the report.
 *
 * <p>Configure it by chaining, then call {@link #execute}. Each method stands for the command-line
 * option of the same name. An action is not safe for use by several threads.
 */
public final class ResizeAction {
  /** How the inputs hold their images. */
  public enum Read {
    /** Each file is an image. */
    FILES,
    /** Each file is a tar, tar.gz or zip archive of images. */
    ARCHIVES,
    /** Each file is part of a Parquet table with a binary column. */
    TABLE,
    /** Each file is text with the URI of an image on each line. */
    LIST
  }

  /** How the outputs are stored. */
  public enum Write {
    /** A file per source and size. */
    FILES,
    /** WebDataset shards. */
    TAR,
    /** A Parquet table per size. */
    PARQUET
  }

  /** How an output table holds its pictures. */
  public enum Layout {
    /** In the binary column {@code content}. */
    PLAIN,
    /** In the struct {@code image}, which Hugging Face's {@code datasets} opens as a picture. */
    HUGGINGFACE
  }

  /** What becomes a sample of the output shards. */
  public enum Samples {
    /** Each image, with the files beside it. */
    IMAGES,
    /** All members of a source shard that share a key, under their own names. */
    WEBDATASET
  }

  private final Resampler resampler;
  private final SettingsDraft draft = new SettingsDraft();
  private final List<String> keepColumns = new ArrayList<>();
  private @Nullable String contentColumn;
  private @Nullable String keyColumn;
  private @Nullable String uriColumn;
  private @Nullable String versionColumn;
  private @Nullable Read read;
  private @Nullable Function<SparkSession, Query> query;
  private ResizeListener listener = new ResizeListener() {};

  private ResizeAction(Resampler resampler) {
    this.resampler = resampler;
  }

  /** Starts an action that makes the sizes of this resampler. */
  public static ResizeAction of(Resampler resampler) {
    return new ResizeAction(resampler);
  }

  /**
   * Adds files, folders or globs to read, as paths or URIs. One is required, unless rows are given.
   */
  public ResizeAction input(String... locations) {
    draft.inputs.addAll(List.of(locations));
    return this;
  }

  /**
   * Sets the rows to read in place of files. They are computed twice: to list them, and to read the
   * images that are due. A row that differs the second time fails.
   */
  public ResizeAction input(Dataset<Row> rows) {
    query = spark -> Queries.of(rows);
    return this;
  }

  /** Sets the SQL whose rows are read in place of files, as by {@link #input(Dataset)}. */
  public ResizeAction query(String sql) {
    query = spark -> Queries.of(spark, sql);
    return this;
  }

  /** Sets the output folder, as a path or URI. Required. */
  public ResizeAction output(String location) {
    draft.output = location;
    return this;
  }

  /** Adds globs of which a source's relative path must match one. By default all paths match. */
  public ResizeAction include(String... globs) {
    draft.include.addAll(List.of(globs));
    return this;
  }

  /** Adds globs of which a source's relative path must match none. */
  public ResizeAction exclude(String... globs) {
    draft.exclude.addAll(List.of(globs));
    return this;
  }

  /**
   * Adds picture options for the sources whose path matches a glob, as {@code --for} does.
   *
   * @param rules each as {@code GLOB:OPTION...}; where several match, the later wins
   * @throws IllegalArgumentException if one has another form
   */
  public ResizeAction optionsFor(String... rules) {
    Arrays.stream(rules).map(PathRule::parse).forEach(draft.rules::add);
    return this;
  }

  /** Sets how the inputs hold their images; {@link Read#FILES} by default. */
  public ResizeAction read(Read mode) {
    read = mode;
    return this;
  }

  /** Names the binary column of a source table, such as {@code image.bytes}. */
  public ResizeAction contentColumn(String name) {
    contentColumn = name;
    return this;
  }

  /** Names the column that gives each image its name; {@code #row} asks for row numbers. */
  public ResizeAction keyColumn(String name) {
    keyColumn = name;
    return this;
  }

  /** Names the column of a table or CSV file that has the path or URI of each image. */
  public ResizeAction uriColumn(String name) {
    uriColumn = name;
    return this;
  }

  /** Names a column that changes whenever a row's image does, which then need not be compared. */
  public ResizeAction versionColumn(String name) {
    versionColumn = name;
    return this;
  }

  /** Sets how an output table holds its pictures; {@link Layout#PLAIN} by default. */
  public ResizeAction tableLayout(Layout layout) {
    draft.tableLayout = TableLayout.valueOf(layout.name());
    return this;
  }

  /** Adds columns that are copied to shards or output tables; {@code *} stands for all. */
  public ResizeAction keepColumns(String... names) {
    keepColumns.addAll(List.of(names));
    return this;
  }

  /** Names the character set of names in archives that are not UTF-8, such as {@code gbk}. */
  public ResizeAction nameEncoding(String charset) {
    draft.nameEncoding = charset;
    return this;
  }

  /** Sets what becomes a sample of the output shards; {@link Samples#IMAGES} by default. */
  public ResizeAction samples(Samples mode) {
    draft.keepsSamples = mode == Samples.WEBDATASET;
    return this;
  }

  /** Sets how the outputs are stored; {@link Write#FILES} by default. */
  public ResizeAction write(Write mode) {
    draft.write = WriteMode.valueOf(mode.name());
    return this;
  }

  /** Sets the bytes that a tar shard or Parquet file stays within; 256 MiB by default. */
  public ResizeAction shardSize(long bytes) {
    draft.shardBytes = bytes;
    return this;
  }

  /** Sets whether to redo outputs that are up to date; off by default. */
  public ResizeAction force(boolean enabled) {
    draft.force = enabled;
    return this;
  }

  /** Sets whether to delete earlier outputs whose source or size is gone; off by default. */
  public ResizeAction prune(boolean enabled) {
    draft.prune = enabled;
    return this;
  }

  /** Sets whether to count the work and write nothing; off by default. */
  public ResizeAction dryRun(boolean enabled) {
    draft.dryRun = enabled;
    return this;
  }

  /**
   * Sets the limit behind {@link ResizeResult#tooManyFailures}; 0 by default. It never stops a run.
   *
   * @param limit a count such as {@code 10} or a percentage such as {@code 0.5%}
   * @throws IllegalArgumentException if it is neither
   */
  public ResizeAction maxFailures(String limit) {
    draft.maxFailures = Limit.parse("max-failures", limit);
    return this;
  }

  /**
   * Sets how many pictures a prune may remove; a larger one is refused. No limit by default.
   *
   * @param limit a count such as {@code 1000} or a percentage such as {@code 5%}
   * @throws IllegalArgumentException if it is neither
   */
  public ResizeAction maxPrune(String limit) {
    draft.maxPrune = Limit.parse("max-prune", limit);
    return this;
  }

  /** Adds places that the inputs were moved or copied from, so that their outputs are adopted. */
  public ResizeAction movedFrom(String... locations) {
    draft.movedFrom.addAll(List.of(locations));
    return this;
  }

  /** Sets the Cache-Control header of the pictures written to S3; none by default. */
  public ResizeAction cacheControl(String value) {
    draft.cacheControl = value;
    return this;
  }

  /** Adds formats whose sources are redone although they are up to date. */
  public ResizeAction redo(Format... formats) {
    draft.redo.addAll(List.of(formats));
    return this;
  }

  /** Asks for the groups of sources whose perceptual hashes differ by at most this many bits. */
  public ResizeAction duplicates(int bits) {
    draft.duplicates = bits;
    return this;
  }

  /** Sets whether to read caches and recycle bins such as {@code @eaDir}; off by default. */
  public ResizeAction systemFolders(boolean enabled) {
    draft.systemFolders = enabled;
    return this;
  }

  /** Sets who hears of progress and notices; nobody by default. */
  public ResizeAction listener(ResizeListener newListener) {
    listener = newListener;
    return this;
  }

  /**
   * Checks the settings without Spark or storage, as {@link #execute} does first.
   *
   * @throws IllegalArgumentException if one is missing or they do not fit together
   */
  public ResizeAction validate() {
    settings(Query.UNRESOLVED);
    return this;
  }

  /**
   * Runs the job and waits for it. Images that fail are part of the result, not an exception.
   *
   * @throws IllegalArgumentException if the settings are wrong; nothing has been written
   * @throws ResizeException if the job itself fails; running it again keeps the finished work
   */
  public ResizeResult execute(SparkSession spark) {
    JobSettings settings = settings(Query.UNRESOLVED);
    try {
      if (query != null) {
        settings = settings(query.apply(spark));
      }
    } catch (JobException e) {
      Runner.recordRefusal(spark, settings, e);
      throw new ResizeException(e);
    }
    try {
      return new ResizeResult(Runner.run(spark, settings, new Relay(listener), Report::html));
    } catch (JobException e) {
      throw new ResizeException(e);
    }
  }

  private JobSettings settings(Query rows) {
    // A wrong glob should not wait for the listing.
    draft.include.forEach(Glob::of);
    draft.exclude.forEach(Glob::of);
    draft.columns =
        new TableColumns(contentColumn, keyColumn, keepColumns, uriColumn, versionColumn);
    draft.query = query == null ? null : rows;
    Read usual = query == null ? Read.FILES : Read.TABLE;
    draft.read = ReadMode.valueOf(Objects.requireNonNullElse(read, usual).name());
    JobSettings settings = draft.toSettings(resampler);
    Resamplers.check(settings);
    return settings;
  }

  private record Relay(ResizeListener listener) implements Progress.Listener {
    @Override
    public void update(Progress progress) {
      listener.progress(progress.stage(), progress.done(), progress.total(), progress.fraction());
    }

    @Override
    public void notice(String message) {
      listener.notice(message);
    }
  }
}
