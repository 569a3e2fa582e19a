package io.mipmill.cli;

import io.mipmill.job.charset.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An entry of a properties file.
 *
 * <p>{@link java.util.Properties} will not do: it forgets line numbers and repeated keys, keeps
 * trailing spaces, and silently drops the backslashes of paths and globs.
 *
 * @param line where the entry begins, from 1
 * @param written the value with its quotes and escapes
 */
record Property(int line, String key, String written) {
  private static final Pattern ENTRY = Pattern.compile("(?s)([^=:\\h]*)\\h*[=:]?\\h*(.*)");
  private static final Pattern COMMENT = Pattern.compile("\\h#\\h");

  /** What {@code Properties.store} writes. Any other backslash stands for itself. */
  private static final Pattern ESCAPE = Pattern.compile("\\\\([\\\\:=#! ]|u\\p{XDigit}{4})");

  static List<Property> readAll(BufferedReader text) throws IOException {
    List<String> lines;
    try {
      lines = text.lines().toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    List<Property> properties = new ArrayList<>();
    int next = 0;
    while (next < lines.size()) {
      String entry = Text.trim(lines.get(next++));
      if (entry.isEmpty() || entry.startsWith("#") || entry.startsWith("!")) {
        continue;
      }
      int line = next;
      while (next < lines.size() && continues(entry, lines.get(next))) {
        entry = entry.substring(0, entry.length() - 1) + Text.trim(lines.get(next++));
      }
      properties.add(parse(line, entry));
    }
    return properties;
  }

  /** A backslash may also end a path, which must not swallow the entry after it. */
  private static boolean continues(String entry, String following) {
    return entry.endsWith("\\")
        && !entry.endsWith("\\\\")
        && (entry.matches(".*[,=:\\h]\\\\") || following.matches("\\h+\\H.*"));
  }

  private static Property parse(int line, String entry) {
    MatchResult parts = ENTRY.matcher(entry).results().findFirst().orElseThrow();
    return new Property(line, parts.group(1), Text.trim(parts.group(2)));
  }

  /** Returns the value, unless it ends in what may have been meant as a comment. */
  String value() {
    String value = Text.unquote(written);
    if (value.equals(written) && COMMENT.matcher(value).find()) {
      throw new IllegalArgumentException(
          "A comment needs a line of its own. If the '#' belongs to the value, put that in quotes.");
    }
    return ESCAPE.matcher(value).replaceAll(Property::unescape);
  }

  private static String unescape(MatchResult escape) {
    String code = escape.group(1);
    return Matcher.quoteReplacement(
        code.length() == 1 ? code : Character.toString(Integer.parseInt(code.substring(1), 16)));
  }
}
