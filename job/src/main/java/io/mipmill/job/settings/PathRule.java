package io.mipmill.job.settings;

import java.io.Serializable;

/**
 * Picture options for some of the sources.
 *
 * @param glob matched against a source's path, as by {@code --include}
 * @param options as after a size, such as {@code method=nearest:format=png}
 */
public record PathRule(String glob, String options) implements Serializable {
  /** Reads {@code GLOB:OPTION...}. */
  public static PathRule parse(String text) {
    String[] parts = text.split(":", 2);
    if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
      throw new IllegalArgumentException(
          "--for takes GLOB:OPTION..., such as '*.mask.png:method=nearest', not '" + text + "'.");
    }
    return new PathRule(parts[0].strip(), parts[1].strip());
  }
}
