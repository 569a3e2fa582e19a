package io.mipmill.job.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Resampler;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.settings.SettingsDraft;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.testing.TestSpark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.exchange.Exchange;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private static final Cluster CLUSTER = Cluster.of(TestSpark.session());

  private static Schedule schedule(List<Work> work) {
    var draft = new SettingsDraft();
    draft.inputs.add("in");
    draft.output = "out";
    var census = new Census(work.size());
    work.forEach(census::add);
    return new Schedule(CLUSTER, draft.toSettings(Resampler.of("8")), census);
  }

  private static Work work(String path, long length) {
    var file = Entry.file(Location.parse("file:/in/" + path), length, 0, "");
    return Work.of(new Item(path, "file:/in", file, new Body.WholeFile()), Set.of("8"), Map.of());
  }

  /** Each task goes to the core that is free first, as Spark gives them out. */
  @Test
  void coresEndTogetherDespiteAFewHeavyFiles() {
    var random = new Random(1);
    List<Work> work = new ArrayList<>();
    for (int i = 0; i < 2_000; i++) {
      work.add(work(i + ".jpg", i >= 1_997 ? 300_000_000 : random.nextInt(4_000_000)));
    }

    List<List<Work>> tasks = schedule(work).cut();

    assertThat(tasks.stream().flatMap(List::stream)).hasSize(2_000).doesNotHaveDuplicates();
    long[] cores = new long[CLUSTER.cores()];
    for (List<Work> task : tasks) {
      cores[0] += task.stream().mapToLong(each -> each.item().cost()).sum();
      Arrays.sort(cores);
    }
    assertThat((double) cores[0] / cores[cores.length - 1]).isGreaterThan(0.95);
  }

  @Test
  void hashedWorkFillsEveryTaskAndNoShuffleInItsPlanCarriesBytes() {
    List<Work> work = IntStream.range(0, 6_000).mapToObj(i -> work(i + ".jpg", 1_000)).toList();

    WorkPlan plan = schedule(work).hashed(CLUSTER.context().parallelize(work, 2));

    Dataset<Row> tasks = plan.tasks().get();
    List<Integer> sizes = tasks.javaRDD().glom().map(List::size).collect();
    int even = work.size() / plan.taskCount();
    assertThat(sizes).hasSize(plan.taskCount()).allMatch(size -> Math.abs(size - even) < even / 4);
    SparkPlan node = tasks.queryExecution().sparkPlan();
    while (!(node instanceof Exchange)) {
      node = node.children().head();
    }
    assertThat(node.schema().catalogString()).contains("path:string").doesNotContain("binary");
  }
}
