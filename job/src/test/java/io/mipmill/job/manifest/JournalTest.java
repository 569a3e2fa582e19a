package io.mipmill.job.manifest;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.listing.Stamp;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  @Test
  void theRowsOfAShardAreSavedInOneFileHoweverMany(@TempDir Path out) throws IOException {
    Storage storage = Storage.of(new Configuration());
    var folder = new OutputFolder(storage.locate(out.toString()));
    Claim claim = Claim.take(storage, folder, 1, Duration.ZERO);
    var journal = new Journal(claim, 0);

    for (int i = 0; i < 25_000; i++) {
      var origin =
          new ManifestRow.Origin(i + ".png", "file:/in", "file:/in/a.tar", new Stamp(1, 0, ""), "");
      journal.add(
          List.of(
              new ManifestRow(
                  origin,
                  "mip",
                  "",
                  1,
                  RowStatus.BLANK,
                  journal.version(),
                  "",
                  null,
                  ManifestRow.Facts.NONE,
                  null,
                  null)));
    }
    journal.saveIfDue();

    List<Entry> files = folder.rowFiles(storage, folder.journal());
    assertThat(files).hasSize(1);
    assertThat(RowFile.read(storage, files.get(0), "")).hasSize(25_000);
  }
}
