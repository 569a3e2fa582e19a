package io.mipmill.job.settings;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Settings that are still being put together, each at its default. The fields are described at
 * {@link JobSettings}.
 */
public final class SettingsDraft {
  public final List<String> inputs = new ArrayList<>();
  public @Nullable String output;
  public final List<String> include = new ArrayList<>();
  public final List<String> exclude = new ArrayList<>();
  public ReadMode read = ReadMode.FILES;
  public TableColumns columns = TableColumns.DEFAULT;
  public WriteMode write = WriteMode.FILES;
  public long shardBytes = JobSettings.DEFAULT_SHARD_BYTES;
  public boolean force;
  public boolean prune;
  public boolean dryRun;
  public Limit maxFailures = Limit.parse("max-failures", JobSettings.DEFAULT_MAX_FAILURES);
  public @Nullable Limit maxPrune;
  public final List<String> movedFrom = new ArrayList<>();
  public @Nullable String cacheControl;
  public final Set<Format> redo = EnumSet.noneOf(Format.class);
  public @Nullable Integer duplicates;
  public boolean systemFolders;
  public final List<PathRule> rules = new ArrayList<>();
  public @Nullable String nameEncoding;
  public boolean keepsSamples;
  public @Nullable Query query;
  public TableLayout tableLayout = TableLayout.PLAIN;

  /**
   * Returns the settings for making the sizes of this resampler.
   *
   * @throws IllegalArgumentException if one is missing or they do not fit together
   */
  public JobSettings toSettings(Resampler resampler) {
    if (output == null) {
      throw new IllegalArgumentException("Give the folder to write to with --output.");
    }
    return new JobSettings(
        inputs,
        output,
        resampler,
        include,
        exclude,
        read,
        columns,
        write,
        shardBytes,
        force,
        prune,
        dryRun,
        maxFailures,
        maxPrune,
        movedFrom,
        cacheControl,
        redo,
        duplicates,
        systemFolders,
        query,
        tableLayout,
        rules,
        nameEncoding,
        keepsSamples);
  }
}
