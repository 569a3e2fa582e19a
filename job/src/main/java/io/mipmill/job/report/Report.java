package io.mipmill.job.report;

import static io.mipmill.job.report.Figures.bytes;
import static io.mipmill.job.report.Figures.count;
import static io.mipmill.job.report.Figures.duration;
import static io.mipmill.job.report.Figures.rate;

import io.mipmill.core.result.Format;
import io.mipmill.job.summary.RunSummary;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Renders {@code report.html}: one page without scripts that loads nothing from anywhere. */
public final class Report {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  /** More rows than this are folded away, so that every reason stays in view. */
  private static final int OPEN_ROWS = 5;

  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" \
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <title>mipmill: {}</title>
      <style>
      {}</style>
      </head>
      <body>
      <main>
      {}
      </main>
      </body>
      </html>
      """;

  private final RunSummary run;

  private Report(RunSummary run) {
    this.run = run;
  }

  /** Returns the page for this run. */
  public static String html(RunSummary run) {
    return new Report(run).page().markup();
  }

  private Html page() {
    Stream<Html> sections =
        Stream.of(
            header(),
            totals(),
            notices(),
            failures(),
            warnings(),
            charts(),
            duplicates(),
            sheet(),
            details());
    return Html.of(PAGE, headline(), styleSheet(), Html.join(sections));
  }

  private String headline() {
    RunSummary.Sources sources = run.sources();
    if (sources.failed() > 0) {
      return count(sources.processed(), "image")
          + " resized, "
          + count(sources.failed())
          + " failed";
    }
    if (sources.processed() > 0) {
      return count(sources.processed(), "image") + " resized";
    }
    return sources.unchanged() > 0 ? "Everything is up to date" : "No images found";
  }

  private Html header() {
    boolean failed = run.sources().failed() > 0;
    return Html.of(
        "<header><p class=muted>mipmill, {}</p><h1>{}</h1><p class='badge {}'>{}</p></header>",
        TIME.format(run.started()),
        headline(),
        run.tooManyFailures() ? "bad" : failed ? "fair" : "good",
        run.tooManyFailures()
            ? "More failures than --max-failures allows"
            : failed ? "Failures within --max-failures" : "No failures");
  }

  private Html totals() {
    RunSummary.Sources sources = run.sources();
    Stream<Html> tiles =
        Stream.of(
            tile("Files found", count(sources.found())),
            tile("Processed", count(sources.processed())),
            tile("Unchanged", count(sources.unchanged())),
            tile("Ignored", count(sources.ignored())),
            tile("Failed", count(sources.failed())),
            tile("Pictures written", count(run.outputs().written())),
            tile("Bytes written", bytes(run.outputs().bytes())),
            tile("Time", duration(run.seconds())));
    return Html.of("<dl class=totals>{}</dl>", Html.join(tiles));
  }

  private static Html tile(String label, String value) {
    return Html.of("<div><dt>{}</dt><dd>{}</dd></div>", label, value);
  }

  private Html notices() {
    return Html.join(run.notices().stream().map(text -> Html.of("<p class=notice>{}</p>", text)));
  }

  private Html failures() {
    if (run.failures().isEmpty()) {
      return Html.EMPTY;
    }
    Stream<Html> groups =
        run.failures().stream()
            .sorted(Comparator.comparingLong(RunSummary.Failures::count).reversed())
            .map(
                group ->
                    Html.of(
                        "<article class=failure><h3>{} <span class=muted>{}</span></h3>"
                            + "<p>{}</p>{}</article>",
                        group.reason().label(),
                        count(group.count(), "file"),
                        Remedies.of(group.reason()),
                        remarks(group.sample(), group.count())));
    return Html.of(
        "<section><h2>Failures</h2><p class=muted>The next run tries these again."
            + " failures.jsonl, beside this page, lists them all.</p>{}</section>",
        Html.join(groups));
  }

  private Html warnings() {
    if (run.warningCount() == 0) {
      return Html.EMPTY;
    }
    return Html.of(
        "<section><h2>Warnings</h2><article><p>These were resized in spite of a flaw.</p>{}"
            + "</article></section>",
        remarks(run.warnings(), run.warningCount()));
  }

  private static Html remarks(List<RunSummary.Remark> sample, long total) {
    int open = Math.min(OPEN_ROWS, sample.size());
    Html folded =
        open == sample.size()
            ? Html.EMPTY
            : Html.of(
                "<details><summary>Show {} more</summary>{}</details>",
                sample.size() - open,
                list(sample.subList(open, sample.size())));
    Html unlisted =
        total > sample.size()
            ? Html.of("<p class=muted>{} more not shown.</p>", count(total - sample.size()))
            : Html.EMPTY;
    return Html.of("{}{}{}", list(sample.subList(0, open)), folded, unlisted);
  }

  private static Html list(List<RunSummary.Remark> remarks) {
    Stream<Html> items =
        remarks.stream()
            .map(
                remark ->
                    Html.of(
                        "<li><code>{}</code><span>{}</span></li>",
                        remark.source(),
                        remark.message()));
    return Html.of("<ul class=remarks>{}</ul>", Html.join(items));
  }

  private Html charts() {
    Stream<Bar> stages =
        run.stages().stream()
            .map(stage -> new Bar(stage.name(), stage.seconds(), duration(stage.seconds())));
    Stream<Bar> formats =
        run.formats().entrySet().stream()
            .sorted(Map.Entry.<Format, Long>comparingByValue().reversed())
            .map(entry -> Bar.counting(entry.getKey().name(), entry.getValue()));
    Stream<Bar> sizes =
        run.megapixels().entrySet().stream()
            .map(entry -> Bar.counting(megapixelClass(entry.getKey()), entry.getValue()));
    return Html.of(
        "<div class=charts>{}{}{}</div>",
        Bar.chart("Time per stage", stages.toList()),
        Bar.chart("Source formats", formats.toList()),
        Bar.chart("Source sizes", sizes.toList()));
  }

  private static String megapixelClass(int bound) {
    return bound <= 1 ? "under 1 MP" : bound / 2 + " to " + bound + " MP";
  }

  private Html duplicates() {
    RunSummary.Duplicates found = run.duplicates();
    if (found == null) {
      return Html.EMPTY;
    }
    Stream<Html> groups =
        found.largest().stream()
            .map(
                group ->
                    Html.of(
                        "<article><h3>{} <span class=muted>{}</span></h3><div class=sheet>{}</div></article>",
                        group.best(),
                        count(group.sources(), "source"),
                        Html.join(group.pictures().stream().map(Report::figure))));
    return Html.of(
        "<section><h2>Near-duplicates</h2><p class=muted>{} in {}, within {}. The folder duplicates,"
            + " beside this page, lists them all.</p>{}</section>",
        count(found.sources(), "source"),
        count(found.groups(), "group"),
        count(found.bits(), "bit"),
        Html.join(groups));
  }

  private Html sheet() {
    if (run.previews().isEmpty()) {
      return Html.EMPTY;
    }
    return Html.of(
        "<section><h2>A sample of the pictures</h2><div class=sheet>{}</div></section>",
        Html.join(run.previews().stream().map(Report::figure)));
  }

  private static Html figure(RunSummary.Preview preview) {
    return Html.of(
        "<figure><div><img src=\"data:image/{};base64,{}\" width={} height={} alt=\"\"></div>"
            + "<figcaption title=\"{}\">{}</figcaption></figure>",
        preview.format().label(),
        new Html(Base64.getEncoder().encodeToString(preview.content())),
        preview.width(),
        preview.height(),
        preview.source(),
        preview.source().substring(preview.source().lastIndexOf('/') + 1));
  }

  private Html details() {
    RunSummary.Tables tables = run.tables();
    Stream<Html> rows =
        Stream.concat(
            run.inputs().stream().map(input -> tile("Input", input)),
            Stream.of(
                tile("Output", run.output()),
                tile("Sizes", String.join(", ", run.sizes())),
                tile("Pruned", count(run.outputs().pruned(), "picture")),
                tile("Outdated", count(run.outputs().replaced(), "picture")),
                tile("Left out by their sides", count(run.leftOut(), "image")),
                tile(
                    "Speed",
                    rate(run.sources().processed() / Math.max(run.seconds(), 1e-3))
                        + " images/s over the whole run"),
                tile("Kernel", run.kernel()),
                tile("JPEG decoder", run.jpegDecoder()),
                tile(
                    "Weight tables",
                    "%s broadcast; %s uses of them, %s of others"
                        .formatted(
                            count(tables.broadcast()),
                            count(tables.hits()),
                            count(tables.misses())))));
    return Html.of("<section><h2>The run</h2><dl class=details>{}</dl></section>", Html.join(rows));
  }

  private static Html styleSheet() {
    try (InputStream in = Report.class.getResourceAsStream("report.css")) {
      return new Html(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
