package io.mipmill.job.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.mipmill.job.testing.Project;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The output folder that a scenario begins with. Most are fixtures of format 1. */
enum Start {
  /** Made by the code under test. */
  CURRENT(Sources.BEFORE, 0),
  /** The same, but every run works as one does whose items are too many for the driver. */
  DISTRIBUTED(Sources.BEFORE, 0),
  /** Left by a run that ended well. */
  V1_CLEAN(Sources.BEFORE, 0),
  /** The same, but that run's clock was far ahead, so all runs now bid for the same number. */
  V1_FAST_CLOCK(Sources.BEFORE, 0),
  /** Tonight's run was killed when it had put its marker. */
  V1_MARKER(Sources.TONIGHT, 3),
  /** It was killed when it had stored its pictures or shards, but not their journal. */
  V1_UNRECORDED(Sources.TONIGHT, 3),
  /** It was killed before it folded its journal into the manifest. */
  V1_JOURNAL(Sources.TONIGHT, 0),
  /** It was killed when its ledger had condemned outputs that were not yet deleted. */
  V1_CONDEMNED(Sources.TONIGHT, 0);

  /** The sources of the latest run, and how many of them it did not record. */
  final Sources sources;

  final int unrecorded;

  Start(Sources sources, int unrecorded) {
    this.sources = sources;
    this.unrecorded = unrecorded;
  }

  boolean isFixture() {
    return this != CURRENT && this != DISTRIBUTED;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The fixture's inputs and output. */
  Contents unpack(Layout layout) throws IOException {
    if (this == V1_FAST_CLOCK) {
      String state = "{\"format_version\":1,\"write\":\"%s\",\"run\":9000000000000}";
      return V1_CLEAN
          .unpack(layout)
          .with(
              Scenario.BOOKKEEPING + "/state.json",
              state.formatted(layout.label()).getBytes(UTF_8),
              Sources.LONG_AGO);
    }
    Path file = Project.file("job/src/test/resources/version-1/" + layout.label() + ".zip");
    String folder = label().substring("v1-".length());
    Contents contents = Contents.EMPTY;
    try (var zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().startsWith(folder + "/")) {
          contents =
              contents.with(
                  entry.getName().substring(folder.length()),
                  zip.getInputStream(entry).readAllBytes(),
                  entry.getLastModifiedTime().toMillis());
        }
      }
    }
    return contents;
  }
}
