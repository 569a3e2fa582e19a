package io.mipmill.job.task;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.Resampler;
import io.mipmill.core.WeightTables;
import io.mipmill.job.concurrent.Requests;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.plan.Work;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.SourceFault;
import io.mipmill.job.storage.FileFault;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** Reads a few headers on the executors, to learn which weight tables are worth a broadcast. */
record HeaderSample(Source source, Resampler resampler) implements Serializable {
  private static final int FEWEST = 16;
  private static final int MOST = 256;
  private static final int SOURCES_PER_HEADER = 50;

  /** Enough to get past the EXIF, profile and thumbnails of a camera's JPEG. */
  private static final int HEAD_BYTES = 256 << 10;

  private static final long TABLE_BYTES = 16L << 20;

  /** The tables, in a wrapper that any of Spark's serializers can send. */
  @DefaultSerializer(JavaSerializer.class)
  record Tables(WeightTables value) implements Serializable {}

  @DefaultSerializer(JavaSerializer.class)
  private record Need(WeightTables.Demand demand) implements Serializable {}

  Tables tablesFor(Cluster cluster, List<Work> due) {
    List<Work> sample = choose(due);
    List<Need> needs = List.of();
    if (!sample.isEmpty()) {
      int tasks = sample.get(0).item().isPacked() ? 1 : Math.min(sample.size(), cluster.cores());
      JavaRDD<Work> work = cluster.context().parallelize(sample, tasks);
      needs =
          source
              .scan(work)
              .map(rows -> rows.map(row -> needOf(row.reader(), row.work().item())))
              .orElseGet(() -> work.map(Work::item).mapPartitions(this::read))
              .collect();
    }
    return new Tables(WeightTables.build(needs.stream().map(Need::demand).toList(), TABLE_BYTES));
  }

  /** Files from all over, but of a container only the start, which is cheap to reach. */
  private static List<Work> choose(List<Work> due) {
    List<Work> all = due.stream().filter(work -> !work.sizes().isEmpty()).toList();
    int count =
        Math.min(all.size(), Math.max(FEWEST, Math.min(MOST, all.size() / SOURCES_PER_HEADER)));
    if (all.stream().anyMatch(work -> work.item().isPacked())) {
      Comparator<Item> byPlace =
          Comparator.<Item, String>comparing(item -> item.file().location().path())
              .thenComparingLong(Item::offset);
      return all.stream()
          .filter(work -> work.item().isPacked())
          .sorted(Comparator.comparing(Work::item, byPlace))
          .limit(count)
          .toList();
    }
    // Captions and other side files may outnumber the images.
    Comparator<Item> imagesFirst =
        Comparator.<Item, Boolean>comparing(item -> !Resampler.isImageName(item.name()))
            .thenComparingInt(item -> Integer.reverse(item.path().hashCode()));
    int candidates = Math.min(all.size(), 8 * count);
    return IntStream.range(0, candidates)
        .mapToObj(i -> all.get((int) ((long) i * all.size() / candidates)))
        .sorted(Comparator.comparing(Work::item, imagesFirst))
        .limit(count)
        .toList();
  }

  private Iterator<Need> read(Iterator<Item> items) throws IOException {
    List<Need> needs = new ArrayList<>();
    try (Source.Reader reader = source.open()) {
      new Requests<>(
              items, item -> item.isRemote() && !item.isPacked(), item -> needOf(reader, item))
          .drain(needs::add);
    }
    return needs.iterator();
  }

  private Need needOf(Source.Reader reader, Item item) throws IOException {
    byte[] head = headOf(reader, item);
    // A row's length is only an estimate.
    long length = head.length < HEAD_BYTES ? head.length : Math.max(head.length, item.length());
    return new Need(resampler.demand(head, length));
  }

  private byte[] headOf(Source.Reader reader, Item item) throws IOException {
    try {
      return item.length() > resampler.maxBytes() ? new byte[0] : reader.head(item, HEAD_BYTES);
    } catch (FileFault | SourceFault e) {
      return new byte[0]; // Reported when its turn comes.
    }
  }
}
