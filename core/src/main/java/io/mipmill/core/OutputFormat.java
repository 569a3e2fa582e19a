package io.mipmill.core;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoder;
import io.mipmill.internal.codec.FormatTraits;
import io.mipmill.internal.codec.registry.Encoders;
import java.util.List;

/**
 * A format that can be written.
 *
 * @param mediaType such as {@code image/jpeg}
 * @param shownByBrowsers whether a web page can show such a file as it is
 */
public record OutputFormat(Format format, String mediaType, boolean shownByBrowsers) {
  /** Returns them all. Later releases may add to them. */
  public static List<OutputFormat> all() {
    return Encoders.ALL.stream().map(Encoder::traits).map(OutputFormat::of).toList();
  }

  /** Returns the extension that outputs get, without dot. */
  public String extension() {
    return format.extensions().get(0);
  }

  private static OutputFormat of(FormatTraits traits) {
    return new OutputFormat(
        traits.format(), traits.mediaType(), traits.has(FormatTraits.Trait.SHOWN_BY_BROWSERS));
  }
}
