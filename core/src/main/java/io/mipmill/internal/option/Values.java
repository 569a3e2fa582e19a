package io.mipmill.internal.option;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Checks option values and gives each one spelling, so that equal settings have equal fingerprints.
 * A bad value is an {@link IllegalArgumentException} whose message continues "option 'value' ".
 */
final class Values {
  private static final Map<String, String> SYNONYMS =
      Map.ofEntries(
          Map.entry("jpg", "jpeg"),
          Map.entry("tif", "tiff"),
          Map.entry("grey", "gray"),
          Map.entry("centre", "center"),
          Map.entry("normalise", "normalize"),
          Map.entry("n", "north"),
          Map.entry("s", "south"),
          Map.entry("e", "east"),
          Map.entry("w", "west"),
          Map.entry("ne", "northeast"),
          Map.entry("nw", "northwest"),
          Map.entry("se", "southeast"),
          Map.entry("sw", "southwest"));

  private static final Pattern BOX =
      Pattern.compile("0*([1-9]\\d{0,8})(?:\\s*x\\s*0*([1-9]\\d{0,8}))?");
  private static final Pattern BYTES =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)\\s*(?:([kmg])(i)?)?b?");

  private Values() {}

  /** The values that one option takes. */
  @FunctionalInterface
  interface Syntax {
    String canonical(String text);
  }

  static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static <E extends Enum<E>> E constant(Class<E> type, String label) {
    return Enum.valueOf(type, label.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  static List<String> labels(Enum<?>[] constants) {
    return Arrays.stream(constants).map(Values::label).toList();
  }

  static Syntax oneOf(Enum<?>[] constants) {
    return oneOf(labels(constants));
  }

  static Syntax oneOf(List<String> words) {
    return text -> {
      String wanted = SYNONYMS.getOrDefault(bare(text), bare(text));
      return words.stream()
          .filter(word -> bare(word).equals(wanted))
          .findFirst()
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      "is not one of "
                          + String.join(", ", words)
                          + "."
                          + Spelling.suggest(text, words)));
    };
  }

  static String flag(String text) {
    return switch (text) {
      case "true", "yes", "on", "1" -> "true";
      case "false", "no", "off", "0" -> "false";
      default -> throw new IllegalArgumentException("is neither true nor false.");
    };
  }

  static Syntax number(double least, double most) {
    return text -> inRange(text, least, most, "a number");
  }

  static Syntax integer(int least, int most) {
    return text -> inRange(text.matches("\\+?\\d+") ? text : "", least, most, "a whole number");
  }

  static String color(String text) {
    String digits = text.startsWith("#") ? text.substring(1) : text;
    if (!digits.matches("[0-9a-f]{6}([0-9a-f]{2})?")) {
      throw new IllegalArgumentException("is no colour: write rrggbb or rrggbbaa, such as ffffff.");
    }
    return digits.length() == 6 ? digits + "ff" : digits;
  }

  /** Takes {@code 224} for {@code 224x224}. */
  static String box(String text) {
    Matcher box = BOX.matcher(text);
    if (!box.matches()) {
      throw new IllegalArgumentException("is no box: give a width and a height, such as 224x224.");
    }
    return box.group(1) + "x" + Objects.requireNonNullElse(box.group(2), box.group(1));
  }

  /** A kB has 1000 bytes and a KiB 1024. */
  static String bytes(String text) {
    Matcher amount = BYTES.matcher(text);
    long bytes = 0;
    if (amount.matches()) {
      int power = amount.group(2) == null ? 0 : 1 + "kmg".indexOf(amount.group(2));
      BigDecimal unit = BigDecimal.valueOf(amount.group(3) == null ? 1000 : 1024).pow(power);
      bytes = new BigDecimal(amount.group(1)).multiply(unit).longValue();
    }
    if (bytes < 1) {
      throw new IllegalArgumentException("is no number of bytes, such as 40000, 40kB or 1MiB.");
    }
    return Long.toString(bytes);
  }

  /** Also takes this word, which stands for no value. */
  static Syntax orWord(String word, Syntax syntax) {
    return text -> text.equals(word) ? text : syntax.canonical(text);
  }

  static String corners(String text) {
    List<String> numbers = List.of(text.split("[\\s,;:/x]+", -1));
    if (numbers.size() != 8) {
      throw new IllegalArgumentException(
          "needs eight numbers: x,y of the top left, top right, bottom right and bottom left corner.");
    }
    String canonical =
        numbers.stream().map(number(-1e7, 1e7)::canonical).collect(Collectors.joining(","));
    if (!Quad.parse(canonical).isConvex()) {
      throw new IllegalArgumentException(
          "is no convex shape: give the top left, top right, bottom right and bottom left corner in turn.");
    }
    return canonical;
  }

  private static String inRange(String text, double least, double most, String kind) {
    double value = Double.NaN;
    if (text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d+)?")) {
      value = Double.parseDouble(text);
    } else if (text.matches("[+-]?\\d+/\\d+")) {
      int slash = text.indexOf('/');
      value =
          Double.parseDouble(text.substring(0, slash))
              / Double.parseDouble(text.substring(slash + 1));
    }
    if (value >= least && value <= most) {
      return plain(value);
    }
    throw new IllegalArgumentException(
        "is not " + kind + " from " + plain(least) + " to " + plain(most) + ".");
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private static String bare(String word) {
    return word.replace("-", "").replace("_", "");
  }
}
