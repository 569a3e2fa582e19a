package io.mipmill.internal.codec;

import io.mipmill.internal.pixel.RowReader;
import java.util.Optional;

/** A decoder that can tell apart the entries of a palette even where their colours are the same. */
public interface Paletted {
  /**
   * Starts a further decode of a source whose storage is indexed. Its rows are grey, and each
   * sample is an index.
   */
  RowReader indices();

  /** Returns the indices of any decoder that has them. */
  static Optional<RowReader> indicesOf(Decoder decoder) {
    if (decoder instanceof Relabelled outer) {
      return indicesOf(outer.inner());
    }
    return decoder instanceof Paletted paletted
        ? Optional.of(paletted.indices())
        : Optional.empty();
  }
}
