package io.mipmill.job.table;

import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.source.Source;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/** Chooses how a run reads its inputs. */
public final class Sources {
  private Sources() {}

  /** Returns the source that the settings ask for. */
  public static Source of(
      SparkSession spark,
      JobSettings settings,
      Claim claim,
      PathFilter filter,
      Consumer<String> notices) {
    return settings.read() == ReadMode.TABLE || settings.columns().uri() != null
        ? new TableSource(spark, claim.storage(), claim.folder(), settings, filter, notices)
        : Source.of(settings, claim, filter);
  }
}
