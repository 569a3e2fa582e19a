package io.mipmill.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.mipmill.job.version.Version;
import java.util.LinkedHashMap;
import java.util.List;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Help.ColorScheme;
import picocli.CommandLine.Help.Column;
import picocli.CommandLine.Help.Column.Overflow;
import picocli.CommandLine.Help.TextTable;

/** The text of {@code --help} and {@code --version}. */
final class Help {
  private static final String USAGE =
      """
      Usage: mipmill --input URI --output URI --size SIZE [OPTION]...
      Resizes batches of images in linear light, on this machine or a Spark cluster.
      """;

  private static final String CLOSING =
      """

      Sizes:
        256  800x600     Fit inside the box
        800x  x600       That width, or that height
        50%              That scale
        mip  mip0-4      MIP levels from 1 down to 1x1, or a range of them
        mip-atlas        The whole chain in one picture
        After a colon comes a mode (fit, outside, cover, pad, stretch), or a picture
        option without its dashes, which then holds for that size alone.

      Examples:
        Thumbnails and a MIP chain:
          mipmill --input photos --output out --size 1024,thumb=256x256:cover,mip
        WebP, leaving out one folder and deleting what has lost its source:
          mipmill --input photos --output out --size 800x --format webp \\
            --exclude 'drafts/**' --prune
        Archives to training shards:
          mipmill --input shards --read archives --output out --write tar \\
            --size 224x224:cover

      Exit codes:
        0  Done
        1  The job itself failed
        2  Wrong usage; nothing was written
        3  Done, but more images failed than --max-failures allows
      """;

  private Help() {}

  static String text() {
    StringBuilder text = new StringBuilder(USAGE);
    Flag.ALL.stream()
        .collect(groupingBy(Flag::heading, LinkedHashMap::new, toList()))
        .forEach(
            (heading, flags) -> text.append('\n').append(heading + ":\n").append(table(flags)));
    return text.append(CLOSING).toString();
  }

  static String version() {
    return "mipmill " + Version.current();
  }

  private static TextTable table(List<Flag> flags) {
    TextTable table =
        TextTable.forColumns(
            new ColorScheme.Builder(Ansi.OFF).build(),
            new Column(26, 2, Overflow.SPAN),
            new Column(54, 1, Overflow.WRAP));
    table.indentWrappedLines = 0;
    for (Flag flag : flags) {
      String name = flag.arity() == Arity.FLAG ? flag.name() : flag.name() + " " + flag.label();
      table.addRowValues(name, flag.help());
    }
    return table;
  }
}
