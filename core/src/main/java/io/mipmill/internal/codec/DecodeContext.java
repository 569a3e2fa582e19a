package io.mipmill.internal.codec;

import io.mipmill.internal.pixel.SampleRange;
import io.mipmill.internal.pixel.Scratch;
import java.util.function.Consumer;

/**
 * What a decoder may use besides its input.
 *
 * @param warnings takes flaws that do not stop the work
 */
public record DecodeContext(Scratch scratch, Consumer<String> warnings, SampleRange range) {
  public DecodeContext(Scratch scratch, Consumer<String> warnings) {
    this(scratch, warnings, SampleRange.Rule.AUTO);
  }
}
