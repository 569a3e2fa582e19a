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

class RowMergeTest {
  @ParameterizedTest
  @EnumSource
  void foldingAJournalAgainOrInAnotherOrderChangesNothing(WriteMode mode) {
    var random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      List<ManifestRow> history = history(random, mode);
      List<ManifestRow> settled = RowMerge.of(history, mode);
      List<ManifestRow> again = new ArrayList<>(settled);
      again.addAll(history);
      Collections.shuffle(again, random);

      assertThat(RowMerge.of(again, mode)).isEqualTo(settled);
      assertThat(settled)
          .filteredOn(row -> row.status().isCurrent())
          .extracting(row -> row.source() + " " + row.name())
          .doesNotHaveDuplicates();
      assertThat(outputs(settled)).containsAll(outputs(history));
    }
  }

  private static List<String> outputs(List<ManifestRow> rows) {
    return rows.stream().filter(r -> r.output() != null).map(r -> r.output().path()).toList();
  }

  private static List<ManifestRow> history(Random random, WriteMode mode) {
    List<ManifestRow> rows = new ArrayList<>();
    for (int run = 0; run < 8; run++) {
      String source = random.nextBoolean() ? "a" : "a.png";
      String size = random.nextBoolean() ? "s" : "t";
      String file = size + "/" + (random.nextBoolean() ? "a.png" : source + ".jpg");
      String path = mode == WriteMode.FILES ? file : "shard" + random.nextInt(3);
      boolean fails = random.nextInt(4) == 0;
      rows.add(
          new ManifestRow(
              new ManifestRow.Origin(source, "in", "in/" + source, new Stamp(run, 0, ""), ""),
              size,
              "",
              1,
              fails ? RowStatus.FAILED : RowStatus.OK,
              new ManifestRow.Version(run, 0),
              "",
              null,
              ManifestRow.Facts.NONE,
              fails ? null : new ManifestRow.Output(size, path, Format.PNG, 1, 1, 1, ""),
              null));
    }
    return rows;
  }
}
