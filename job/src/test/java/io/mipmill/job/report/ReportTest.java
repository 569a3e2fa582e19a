package io.mipmill.job.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.job.summary.RunSummary;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void namesStayTextWhereverTheyAppear() {
    String page = Report.html(summary("\"'><script>&{}$1\\\0.jpg"));
    assertThat(page)
        .contains("&quot;&#39;&gt;&lt;script&gt;&amp;{}$1\\&#xFFFD;.jpg")
        .doesNotContain("<script", "\"'", "\0");
  }

  @Test
  void loadsNothingFromElsewhere() {
    assertThat(Report.html(summary("a.jpg")))
        .contains("src=\"data:image/png;base64,AQID\"")
        .doesNotContainPattern("src=\"(?!data:)|href=|url\\(|@import");
  }

  @Test
  void showsTotalsChartsAndWhatToDoAboutEachReason() {
    String page = Report.html(summary("写真😀.jpg"));
    assertThat(page)
        .contains("1,234 images resized, 160 failed", "<dd>1,397</dd>", "12.3 MB", "1 min 5 s")
        .contains("under 1 MP", "8 to 16 MP", "width:25%", "Show 2 more", "13 more not shown")
        .contains("写真😀.jpg", "raise --max-pixels");
    assertThat(Reason.values()).allSatisfy(reason -> assertThat(page).contains(reason.label()));
  }

  private static RunSummary summary(String name) {
    List<RunSummary.Remark> remarks = Collections.nCopies(7, new RunSummary.Remark(name, name));
    return new RunSummary(
        Instant.EPOCH,
        List.of(name),
        name,
        List.of(name),
        new RunSummary.Sources(1234, 2, 1, 160),
        new RunSummary.Outputs(2468, 12_345_678, 0, 0, 0),
        new RunSummary.Tables(4, 5, 6),
        "vector",
        "libjpeg-turbo",
        "mipmill",
        65,
        List.of(new RunSummary.Stage("list", 13), new RunSummary.Stage("resize", 52)),
        Map.of(Format.JPEG, 1234L),
        Map.of(1, 34L, 16, 1200L),
        Arrays.stream(Reason.values()).map(r -> new RunSummary.Failures(r, 20, remarks)).toList(),
        remarks,
        7,
        List.of(name),
        List.of(new RunSummary.Preview(name, 1, 1, Format.PNG, new byte[] {1, 2, 3})),
        true,
        3,
        new RunSummary.Duplicates(
            6, 1, 2, List.of(new RunSummary.DuplicateGroup(name, 2, List.of()))));
  }
}
