package io.mipmill.job.plan;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.SqlPlanning;
import io.mipmill.job.manifest.Manifest;
import java.io.IOException;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * The work of a run, cut into tasks.
 *
 * @param tasks rows of {@link WorkTable}, with a partition per task
 * @param taskCount the number of those partitions
 * @param hasIdleSources whether the tasks also get the sources that need nothing, and count them
 */
public record WorkPlan(
    Census census, Supplier<Dataset<Row>> tasks, int taskCount, boolean hasIdleSources) {

  /** Plans a run from its sources, the manifest and the files that the output has. */
  public static WorkPlan of(
      Cluster cluster, Comparison comparison, Listing sources, Manifest manifest, Listing outputs)
      throws IOException {
    var families = new Families(cluster, sources, manifest, outputs, comparison.hasTiles());
    // Telling a copy from its original may take reading both, which is no work for the driver.
    Optional<Collection<FamilyState>> few =
        manifest.relocation().hasCopies() ? Optional.empty() : families.onDriver();
    if (few.isPresent()) {
      Census census = count(comparison, few.get().iterator(), Integer.MAX_VALUE);
      return new Schedule(cluster, comparison.settings(), census).packed();
    }
    Dataset<Row> joined = families.joined(comparison.needsWholeRows());
    StructType schema = joined.schema();
    JavaRDD<Row> rows = SqlPlanning.relistable(joined);
    int limit = Math.max(1, cluster.driverItems() / Math.max(1, rows.getNumPartitions()));
    Census census =
        rows.mapPartitions(
                part -> List.of(count(comparison, Families.in(part, schema), limit)).iterator())
            .fold(new Census(0), Census::merge);
    var schedule = new Schedule(cluster, comparison.settings(), census);
    // Tasks count even the idle sources. Should Spark compute the join again and find an output
    // that has been written meanwhile, its source is still counted exactly once.
    return census.holdsAllDue()
        ? schedule.packed()
        : schedule.hashed(
            rows.mapPartitions(part -> Families.in(part, schema))
                .flatMap(family -> comparison.decide(family, new Census(0)).iterator()));
  }

  private static Census count(Comparison comparison, Iterator<FamilyState> families, int limit)
      throws IOException {
    var census = new Census(limit);
    while (families.hasNext()) {
      comparison.decide(families.next(), census);
    }
    return census;
  }

  /** Returns how many sources of a kind that needs nothing no task will count. */
  public long uncounted(Census.Count idle) {
    return hasIdleSources ? 0 : census.count(idle);
  }
}
