package io.mipmill.job.task;

import io.mipmill.core.Worker;
import io.mipmill.core.result.Outcome;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.plan.Work;
import io.mipmill.job.source.Sample;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.SourceFault;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.summary.RunSummary.Preview;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;

/** Makes small pictures for the report of a few sources that no task has resized tonight. */
public final class SourcePreviews {
  private SourcePreviews() {}

  /** Returns a picture of each item that can be read, by its path. */
  public static Map<String, Preview> of(Cluster cluster, Source source, List<Item> items) {
    if (items.isEmpty()) {
      return Map.of();
    }
    JavaRDD<Work> work =
        cluster.spread(
            items.stream().map(item -> Work.of(item, Set.of("preview"), Map.of())).toList());
    JavaRDD<Preview> previews =
        source
            .scan(work)
            .map(rows -> rows.flatMap(row -> of(row.reader(), row.work().item())))
            .orElseGet(
                () ->
                    work.flatMap(
                        each -> {
                          try (Source.Reader reader = source.open()) {
                            return of(reader, each.item());
                          }
                        }));
    return previews.collect().stream()
        .collect(Collectors.toMap(Preview::source, preview -> preview, (first, other) -> first));
  }

  private static Iterator<Preview> of(Source.Reader reader, Item item) throws IOException {
    try (Worker worker = Previews.SHRINKER.newWorker()) {
      Sample.Content content = reader.read(item).map(Sample::content).orElse(null);
      Set<String> size = Set.of(Previews.SHRINKER.sizes().get(0).name());
      return content != null
              && TaskLoop.resize(worker, content, size) instanceof Outcome.Resized small
          ? Previews.of(item.path(), small.renditions()).stream().iterator()
          : Collections.emptyIterator();
    } catch (FileFault | SourceFault unreadable) {
      return Collections.emptyIterator();
    }
  }
}
