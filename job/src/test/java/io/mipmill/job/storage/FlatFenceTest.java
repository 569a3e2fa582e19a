package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FlatFenceTest {
  private static final Location TOP = new Location("s3a://bucket", "/in");
  private static final List<String> KEYS =
      List.of(
          "1/a",
          "1/out/256/a",
          "1/out/256/bin/a",
          "1/out/A/_mipmill/state",
          "1/out/_mipmill/state",
          "1/out/z",
          "1/out_mipmill/a",
          "_mipmill/state",
          "bin",
          "bin/a/_mipmill/state",
          "bin/b",
          "z");

  @Test
  void theResultDoesNotDependOnWherePagesEnd() throws IOException {
    for (int page = 1; page <= KEYS.size(); page++) {
      assertThat(list(page, false))
          .as("pages of " + page)
          .containsExactly("1/a", "1/out/", "1/out_mipmill/a", "bin", "bin/", "z");
      assertThat(list(page, true)).as("pages of " + page).containsExactly("/");
    }
  }

  private static List<String> list(int page, boolean coversTop) throws IOException {
    List<Entry> files = KEYS.stream().map(key -> Entry.file(TOP.resolve(key), 1, 0, "")).toList();
    var fence =
        new FlatFence(
            new Fence("bin"::equals, "_mipmill", coversTop),
            TOP,
            place -> files.stream().anyMatch(file -> place.contains(file.location())));
    List<String> paths = new ArrayList<>();
    for (int start = 0; start < files.size(); start += page) {
      int end = Math.min(files.size(), start + page);
      for (Entry entry : fence.apply(files.subList(start, end), end == files.size())) {
        paths.add(
            TOP.relativize(entry.location()) + (entry.kind() == Entry.Kind.FOLDER ? "/" : ""));
      }
    }
    return paths;
  }
}
