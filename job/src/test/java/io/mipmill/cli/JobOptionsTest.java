package io.mipmill.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mipmill.job.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobOptionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --size 256 512                       | Separate sizes with commas
          --keep-columns=a b                   | names of --keep-columns with commas
          --quality 80 90                      | --quality takes one value
          --query x                            | --input or --query, not both
          --max-prune 5%                       | needs --prune
          --prune --max-prune 101%             | max-prune is a count
          --redo jpg,hiec                      | Did you mean 'heic'?
          --duplicates 17                      | from 0 to 16
          --cache-control \u00e9                    | one line of ASCII
          --for *.png                          | --for takes GLOB:OPTION
          --for *.png:method=naerest           | Did you mean 'nearest'?
          --max-aspect wide                    | a ratio such as 16:9
          --read list --key-column id          | only with --uri-column
          --table-layout huggingface           | needs --write parquet
          --read archives --name-encoding a/b  | is a character set
          --samples webdataset                 | needs --read archives and --write tar
          --size dzi --write tar               | need --write files
          --key-column a --key-column b        | takes one value, not several
          --master local                       | Spark is already running
          """)
  void wrongUsageGetsAdviceThatFits(String extra, String advice) {
    List<String> args = List.of(("--input in --output out --size 64 " + extra).split(" "));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Commands.parse(args, null))
        .withMessageContaining(advice);
  }

  @Test
  void theManualStatesTheDefaultsOfTheHelp() throws IOException {
    List<String> rows = Files.readAllLines(Project.file("docs/options.md"));
    List<Flag> flags =
        Flag.ALL.stream().filter(f -> f.help().matches(".* Default: \\S+\\.")).toList();
    assertThat(flags).hasSizeGreaterThan(20);
    assertThat(flags)
        .allSatisfy(
            flag -> {
              String stated = flag.help().replaceAll(".* Default: |\\.$", "");
              assertThat(rows)
                  .filteredOn(row -> row.matches("\\|[^|]*`" + flag.name() + "`.*"))
                  .map(row -> row.split("\\|", -1)[2].strip())
                  // The manual leaves the cell empty where there is no default.
                  .map(cell -> cell.isEmpty() ? "none" : cell)
                  .allSatisfy(cell -> assertThat(cell).contains(stated));
            });
  }
}
