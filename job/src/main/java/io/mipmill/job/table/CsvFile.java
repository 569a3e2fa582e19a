package io.mipmill.job.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import io.mipmill.job.charset.Text;
import io.mipmill.job.listing.Item;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.Closeable;
import java.io.IOException;
import java.io.LineNumberReader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A CSV or TSV file as a spreadsheet saves it. Its header is the first line that has the column of
 * URIs, and that line tells the delimiter too. Spark's own reader needs to be told these and the
 * encoding, and lets a stray quote swallow rows.
 *
 * @param headerLine counted from 1
 */
@DefaultSerializer(JavaSerializer.class)
record CsvFile(Item file, int headerLine, char delimiter, List<String> columns)
    implements Serializable {
  /** A tab comes first, so that a lone column may hold the others. */
  private static final List<Character> DELIMITERS = List.of('\t', ',', ';', '|');

  private static final int MOST_LINES_ABOVE_HEADER = 50;
  private static final int MOST_COLUMNS = 20_000;
  private static final int LONGEST_ROW = 16 << 20;

  static CsvFile open(Storage storage, Item file, String uriColumn) throws IOException {
    String first = "";
    try (LineNumberReader lines = Text.reader(storage.open(file.file()))) {
      for (String line = nextLine(lines, file);
          line != null && lines.getLineNumber() <= MOST_LINES_ABOVE_HEADER;
          line = nextLine(lines, file)) {
        first = first.isEmpty() ? Text.trim(line) : first;
        Optional<CsvFile> header = asHeader(file, lines.getLineNumber(), line, uriColumn);
        if (header.isPresent()) {
          return header.get();
        }
      }
    }
    throw new JobException(
        first.isEmpty()
            ? "The list %s is empty. It needs a header with the column '%s'."
                .formatted(file.uri(), uriColumn)
            : "The list %s has no header with a column '%s'. It starts with: %s. Choose with --uri-column."
                .formatted(file.uri(), uriColumn, StringUtils.abbreviate(first, 200)));
  }

  private static Optional<CsvFile> asHeader(Item file, int number, String line, String uriColumn) {
    CsvFile best = null;
    for (char delimiter : DELIMITERS) {
      String[] cells = parser(delimiter, UnescapedQuoteHandling.STOP_AT_DELIMITER).parseLine(line);
      List<String> names = new ArrayList<>();
      for (int i = 0; cells != null && i < cells.length; i++) {
        String name = Text.trim(Objects.requireNonNullElse(cells[i], ""));
        names.add(name.isEmpty() ? "_c" + i : name);
      }
      if (names.stream().anyMatch(uriColumn::equalsIgnoreCase)
          && (best == null || names.size() > best.columns().size())) {
        best = new CsvFile(file, number, delimiter, List.copyOf(names));
      }
    }
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : best == null ? List.<String>of() : best.columns()) {
      if (!seen.add(name)) {
        throw new JobException(
            "The header of the list %s has the column '%s' twice. Rename one of them."
                .formatted(file.uri(), name));
      }
    }
    return Optional.ofNullable(best);
  }

  private static CsvParser parser(char delimiter, UnescapedQuoteHandling strayQuotes) {
    var settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setUnescapedQuoteHandling(strayQuotes);
    settings.setMaxColumns(MOST_COLUMNS);
    settings.setMaxCharsPerColumn(-1);
    settings.setReadInputOnSeparateThread(false);
    return new CsvParser(settings);
  }

  private static @Nullable String nextLine(LineNumberReader lines, Item file) throws IOException {
    String line = lines.readLine();
    if (line != null && Text.isGarbled(line)) {
      throw new JobException(
          "Line %s of the list %s is not UTF-8 or UTF-16 text. Save the list as UTF-8."
              .formatted(lines.getLineNumber(), file.uri()));
    }
    return line;
  }

  /** Starts reading the rows below the header. */
  Rows rows(Storage storage) throws IOException {
    return new Rows(this, Text.reader(storage.open(file.file())));
  }

  /** The rows that are not blank, each with a value for every column. An empty cell is null. */
  static final class Rows implements Closeable {
    private final CsvFile csv;
    private final LineNumberReader lines;
    private final CsvParser parser;
    private final Pattern openQuote;

    private Rows(CsvFile csv, LineNumberReader lines) {
      this.csv = csv;
      this.lines = lines;
      parser = parser(csv.delimiter(), UnescapedQuoteHandling.RAISE_ERROR);
      String stop = Pattern.quote(String.valueOf(csv.delimiter()));
      String quoted = " *+\"(?:[^\"]++|\"\")*+";
      String cell = "(?>" + quoted + "\" *+|(?! *+\")[^" + stop + "]*+)";
      openQuote = Pattern.compile("(?:" + cell + stop + ")*+" + quoted);
    }

    /** Returns the next row, or nothing at the end. */
    Optional<List<@Nullable String>> next() throws IOException {
      for (String line = nextLine(lines, csv.file());
          line != null;
          line = nextLine(lines, csv.file())) {
        int number = lines.getLineNumber();
        if (number > csv.headerLine()) {
          List<@Nullable String> cells = split(whole(line, number), number);
          // Files that were joined repeat their header.
          if (cells.stream().anyMatch(Objects::nonNull) && !cells.equals(csv.columns())) {
            return Optional.of(cells);
          }
        }
      }
      return Optional.empty();
    }

    /** Adds the lines over which a quoted value goes on. */
    private String whole(String line, int number) throws IOException {
      var row = new StringBuilder(line);
      boolean isOpen = line.contains("\"") && openQuote.matcher(line).matches();
      while (isOpen) {
        String more = nextLine(lines, csv.file());
        if (more == null || row.length() > LONGEST_ROW) {
          throw wrong(number, "opens a quote that is never closed");
        }
        row.append('\n').append(more);
        isOpen = openQuote.matcher('"' + more).matches();
      }
      return row.toString();
    }

    private List<@Nullable String> split(String row, int number) {
      String[] parsed;
      try {
        parsed = Objects.requireNonNullElse(parser.parseLine(row), new String[0]);
      } catch (TextParsingException e) {
        throw wrong(number, "has a quote inside a quoted value that is not doubled");
      }
      int width = csv.columns().size();
      List<@Nullable String> cells = new ArrayList<>(Collections.nCopies(width, null));
      for (int i = 0; i < parsed.length; i++) {
        String value = parsed[i] == null ? "" : Text.trim(parsed[i]);
        if (value.isEmpty()) {
          continue;
        }
        if (i >= width) {
          throw wrong(number, "has more values than the header has columns");
        }
        cells.set(i, value);
      }
      return cells;
    }

    private JobException wrong(int line, String problem) {
      return new JobException(
          ("Line %s of the list %s %s. Put quotes around a value that has a quote or the"
                  + " delimiter, and double each quote in it.")
              .formatted(line, csv.file().uri(), problem));
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }
}
