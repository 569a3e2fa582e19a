package io.mipmill.core.result;

import java.io.Serializable;

/**
 * One value that can be told about a source; see {@link Outcome.Resized#facts}.
 *
 * @param name such as {@code phash} or {@code dominant_color}
 */
public record FactColumn(String name, Type type) implements Serializable {
  /** The class of the values. Later releases may add to these. */
  public enum Type {
    STRING,
    DOUBLE
  }
}
