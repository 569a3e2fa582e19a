package io.mipmill.job.manifest;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.job.listing.Stamp;
import io.mipmill.job.settings.WriteMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SettlementTest {
  @ParameterizedTest
  @EnumSource
  void foldingAJournalAgainOrInAnotherOrderChangesNothing(WriteMode mode) {
    var random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      List<Row> history = history(random, mode);
      List<Row> settled = Settlement.of(history, mode);
      List<Row> again = new ArrayList<>(settled);
      again.addAll(history);
      Collections.shuffle(again, random);

      assertThat(Settlement.of(again, mode)).isEqualTo(settled);
      assertThat(settled)
          .filteredOn(row -> row.status().isCurrent())
          .extracting(row -> row.source() + " " + row.name())
          .doesNotHaveDuplicates();
      assertThat(outputs(settled)).containsAll(outputs(history));
    }
  }

  private static List<String> outputs(List<Row> rows) {
    return rows.stream().filter(r -> r.output() != null).map(r -> r.output().path()).toList();
  }

  private static List<Row> history(Random random, WriteMode mode) {
    List<Row> rows = new ArrayList<>();
    for (int run = 0; run < 8; run++) {
      String source = random.nextBoolean() ? "a" : "a.png";
      String size = random.nextBoolean() ? "s" : "t";
      String file = size + "/" + (random.nextBoolean() ? "a.png" : source + ".jpg");
      String path = mode == WriteMode.FILES ? file : "shard" + random.nextInt(3);
      boolean fails = random.nextInt(4) == 0;
      rows.add(
          new Row(
              new Row.Origin(source, "in", "in/" + source, new Stamp(run, 0, ""), ""),
              size,
              "",
              1,
              fails ? Status.FAILED : Status.OK,
              new Row.Version(run, 0),
              "",
              null,
              Row.Facts.NONE,
              fails ? null : new Row.Output(size, path, Format.PNG, 1, 1, 1, ""),
              null));
    }
    return rows;
  }
}
