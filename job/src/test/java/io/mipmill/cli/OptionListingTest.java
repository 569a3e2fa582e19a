package io.mipmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class OptionListingTest {
  @Test
  void theOptionsAreThosePromised() throws IOException {
    Project.assertListing(
        "options.txt", Flag.ALL.stream().map(flag -> flag.name() + " " + flag.arity()).toList());
  }

  @Test
  void theManualHasARowForEachOptionAndNoOther() throws IOException {
    Pattern name = Pattern.compile("--[a-z-]+");
    List<String> documented =
        Files.readAllLines(Project.file("docs/options.md")).stream()
            .filter(line -> line.startsWith("| `--"))
            .flatMap(row -> name.matcher(row.split("\\|")[1]).results())
            .map(MatchResult::group)
            .toList();
    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(Flag.ALL.stream().map(Flag::name).toList());
  }
}
