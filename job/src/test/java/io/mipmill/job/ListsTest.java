package io.mipmill.job;

import static io.mipmill.job.Job.counts;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.mipmill.job.settings.ReadMode;
import io.mipmill.job.settings.TableColumns;
import io.mipmill.job.settings.WriteMode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListsTest {
  @TempDir Path folder;
  private Job job;

  @BeforeEach
  void setUp() throws IOException {
    job = new Job(folder);
    job.read = ReadMode.LIST;
    job.inputs = List.of(job.in.resolve("lists/all.txt"));
    job.putImages("lists/a.jpg", "lists/x/b c.png", "elsewhere/d.jpg");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false"})
  void anUntidyListReadsLikeACleanOne(Charset charset, boolean mark) throws IOException {
    String lines =
        "a.jpg \r\n\r\n\"%s\"\r\n\t%s\r\n./a.jpg"
            .formatted(
                job.in.resolve("lists/x/b c.png").toUri(), job.in.resolve("elsewhere/d.jpg"));
    job.put("lists/all.txt", ((mark ? "\uFEFF" : "") + lines).getBytes(charset));

    assertThat(job.run().sources()).isEqualTo(counts(3, 0, 0, 0));
    assertThat(job.outputs())
        .containsExactlyInAnyOrder("8/a.jpg", "8/x/b c.png", "8" + job.in + "/elsewhere/d.jpg");
  }

  @Test
  void aBadLineFailsAloneAndShowsNoPassword() throws IOException {
    job.put("lists/all.txt", "a.jpg\nmissing.jpg\nx\nnosuch://user:hunter2@host/e.jpg\n");
    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 0, 3));
    assertThat(job.failures()).contains(entry("missing.jpg", "io"), entry("x", "io"));
    assertThat(job.failureLines().toString()).doesNotContain("hunter2");
  }

  @Test
  void aLineThatIsGoneIsPruned() throws IOException {
    job.put("lists/all.txt", "a.jpg\nx/b c.png\n");
    job.run();
    job.prune = true;
    job.put("lists/all.txt", "\n");
    assertThatThrownBy(job::run).hasMessageContaining("Refusing to prune");
    job.put("lists/all.txt", "a.jpg\n");
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
    assertThat(job.outputs()).containsExactly("8/a.jpg");
  }

  @Test
  void aLegacyCodePageIsRefusedRatherThanGuessed() throws IOException {
    job.put("lists/all.txt", "\r\na.jpg\r\ncafé.jpg".getBytes(ISO_8859_1));
    assertThatThrownBy(job::run)
        .hasMessageContainingAll("Line 3 of", "all.txt is not UTF-8 or UTF-16 text");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,',',''", "UTF-16LE,'\t',''", "UTF-8,;,sep=;"})
  void aSpreadsheetsRowsKeepTheirKeysAndColumns(Charset charset, String stop, String above)
      throws IOException {
    String csv =
        "\uFEFF%s\r\nId| File |caption\r\n007|a.jpg|\"two\r\nlines, \"\"quoted\"\"\"\r\n||\r\n"
            + "8|x/b c.png|\r\n9||lost\r\n10|https://host/e.jpg|far\r\n";
    job.put("lists/all.txt", csv.replace("|", stop).formatted(above).getBytes(charset));
    job.columns = new TableColumns(null, "id", List.of("caption"), "file", null);
    job.write = WriteMode.PARQUET;

    assertThat(job.run().sources()).isEqualTo(counts(2, 0, 0, 2));
    assertThat(job.failures()).containsOnly(entry("9", "empty"), entry("10", "io"));
    assertThat(job.table("8").select("source", "caption").collectAsList())
        .map(row -> row.mkString("|"))
        .containsExactlyInAnyOrder("007|two\nlines, \"quoted\"", "8|null");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.jpg,\"open|Line 2 of|never closed",
        "a.jpg,\"in\"side\"|Line 2 of|not doubled",
        "a.jpg,one, two|Line 2 of|more values"
      })
  void aRowThatCanBeReadInTwoWaysIsRefused(String row, String where, String what)
      throws IOException {
    job.put("lists/all.txt", "file,caption\n" + row + "\nx/b c.png,fine\n");
    job.columns = new TableColumns(null, null, List.of(), "file", null);
    assertThatThrownBy(job::run).hasMessageContainingAll(where, what);
  }

  @Test
  void aRowThatPointsAtAFileIsRedoneWhenEitherChanges() throws IOException {
    job.read = ReadMode.TABLE;
    job.inputs = List.of(job.in.resolve("rows"));
    job.columns = new TableColumns(null, null, List.of("label"), "uri", null);
    job.write = WriteMode.PARQUET;
    String query =
        "FROM VALUES ('a.jpg', 1), ('x/b c.png', 2), ('../elsewhere/d.jpg', %s) t(name, label)"
            + " SELECT '../lists/' || name AS uri, label";
    TableRows.rows(query.formatted(3)).write().parquet(job.in + "/rows");
    job.run();
    TableRows.rows(query.formatted(4)).write().mode("overwrite").parquet(job.in + "/rows");
    job.put("lists/a.jpg", TableRows.image("1"));

    assertThat(job.run().sources()).isEqualTo(counts(2, 1, 0, 0));
    assertThat(job.table("8").select("label").collectAsList())
        .map(row -> row.getInt(0))
        .containsExactlyInAnyOrder(1, 2, 4);
  }

  @Test
  void aListThatMovesWithItsImagesIsNotDoneAgain() throws IOException {
    job.putImages("a.jpg");
    Path list = job.put("list.txt", "a.jpg");
    job.inputs = List.of(list);
    job.run();

    job.inputs = List.of(Files.move(job.in, job.in.resolveSibling("moved")).resolve("list.txt"));
    job.more = draft -> draft.movedFrom.add(list.toString());
    assertThat(job.run().sources()).isEqualTo(counts(0, 1, 0, 0));
  }

  @Test
  void aStrayNulDoesNotMakeAListUtf16() throws IOException {
    job.putImages("a.jpg");
    job.inputs = List.of(job.put("list.txt", "a.jpg\nb\0.jpg\n"));
    assertThat(job.run().sources()).isEqualTo(counts(1, 0, 0, 1));
  }
}
