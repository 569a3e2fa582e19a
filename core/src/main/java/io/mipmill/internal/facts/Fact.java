package io.mipmill.internal.facts;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Something that can be told about a source. */
public enum Fact {
  PHASH(true, "phash"),
  DHASH(true, "dhash"),
  THUMBHASH(true, "thumbhash"),
  BLURHASH(true, "blurhash"),
  COLOR(true, "dominant_color"),
  SHARPNESS(true, "sharpness"),
  EXIF(false, "taken_at", "camera"),
  SHA256(false, "source_sha256");

  private final boolean needsPixels;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> columns;

  Fact(boolean needsPixels, String... columns) {
    this.needsPixels = needsPixels;
    this.columns = List.of(columns);
  }

  /**
   * Reads names, or {@code all}; one string may hold several, with commas between.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static Set<Fact> parse(Collection<String> lists) {
    Set<Fact> facts = EnumSet.noneOf(Fact.class);
    for (String name : String.join(",", lists).split(",", -1)) {
      String word = name.strip().toLowerCase(Locale.ROOT);
      if (word.equals("all")) {
        facts.addAll(EnumSet.allOf(Fact.class));
      } else if (!word.isEmpty()) {
        facts.add(named(word));
      }
    }
    return facts;
  }

  private static Fact named(String word) {
    for (Fact fact : values()) {
      if (fact.label().equals(word)) {
        return fact;
      }
    }
    String known = Arrays.stream(values()).map(Fact::label).collect(Collectors.joining(", "));
    throw new IllegalArgumentException("describe '" + word + "' is none of " + known + " and all.");
  }

  /** Returns the name that a user writes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the names of its values. */
  public List<String> columns() {
    return columns;
  }

  /** Whether its values are doubles, and not strings. */
  public boolean isNumber() {
    return this == SHARPNESS;
  }

  boolean needsPixels() {
    return needsPixels;
  }
}
