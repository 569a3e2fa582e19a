package io.mipmill.cli;

import static io.mipmill.job.report.Figures.bytes;
import static io.mipmill.job.report.Figures.count;
import static io.mipmill.job.report.Figures.duration;

import io.mipmill.spark.ResizeResult;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The few lines that a run leaves on standard output. */
final class Summary {
  private static final int FAILURES_SHOWN = 5;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private Summary() {}

  static String of(ResizeResult result, boolean dryRun, boolean hasRead) {
    String records =
        result.output().replaceFirst("^file:/+", "/").replaceFirst("/*$", "/_mipmill/");
    List<String> lines = new ArrayList<>();
    lines.add(found(result, dryRun));
    if (result.leftOut() > 0) {
      lines.add(
          "Of those ignored, --min-side or --max-aspect left out "
              + count(result.leftOut(), "image")
              + ".");
    } else if (result.found() == result.ignored()) {
      lines.add(
          "No images. Check --input, --include and --exclude"
              + (hasRead
                  ? ", and that --read fits the input."
                  : "; archives, tables and lists need --read."));
    }
    lines.add(dryRun ? planned(result) : wrote(result));
    List<ResizeResult.Failure> failures =
        result.sampleFailures().stream().limit(FAILURES_SHOWN).toList();
    for (ResizeResult.Failure failure : failures) {
      lines.add(
          "  " + failure.source() + ": " + failure.reason().label() + ": " + failure.message());
    }
    if (result.failed() > failures.size()) {
      String more = "  and " + count(result.failed() - failures.size()) + " more";
      lines.add(dryRun ? more : more + ", in " + records + "failures.jsonl");
    }
    if (!dryRun) {
      String warnings =
          result.warnings() > 0 ? ", with " + count(result.warnings(), "warning") : "";
      lines.add("Report" + warnings + ": " + records + "report.html");
    }
    return String.join("\n", lines.stream().map(Summary::printable).toList()) + "\n";
  }

  private static String found(ResizeResult result, boolean dryRun) {
    return "Found %s: %s %s, %s unchanged, %s ignored, %s failed."
        .formatted(
            count(result.found(), "file"),
            count(result.processed()),
            dryRun ? "to process" : "processed",
            count(result.unchanged()),
            count(result.ignored()),
            count(result.failed()));
  }

  private static String planned(ResizeResult result) {
    return "Dry run: nothing was written."
        + deleted("Pruning would delete", "It would remove up to", result);
  }

  private static String wrote(ResizeResult result) {
    return "Wrote %s (%s) in %s.%s"
        .formatted(
            count(result.written(), "picture"),
            bytes(result.writtenBytes()),
            duration(result.seconds()),
            deleted("Pruned", "Removed", result));
  }

  private static String deleted(String pruned, String removed, ResizeResult result) {
    return sentence(pruned, result.pruned(), "picture", "")
        + sentence(removed, result.replaced(), "outdated picture", "")
        + sentence(removed, result.abandoned(), "file", " of unfinished work");
  }

  private static String sentence(String verb, long amount, String noun, String rest) {
    return amount == 0 ? "" : " " + verb + " " + count(amount, noun) + rest + ".";
  }

  /** Spells out control characters, so that a file's name cannot steer the terminal. */
  static String printable(String text) {
    return CONTROL
        .matcher(text)
        .replaceAll(c -> Matcher.quoteReplacement("\\x%02x".formatted((int) c.group().charAt(0))));
  }
}
