package io.mipmill.internal.codec;

import io.mipmill.internal.pixel.SampleRange;
import io.mipmill.internal.pixel.Scratch;
import java.util.function.Consumer;

/**
 * What a decoder may use besides its input.
 *
 * @param warnings takes flaws that do not stop the work
 * @param labels whether the samples are taken for the labels of a mask, which is dark by nature
 */
public record DecodeContext(
    Scratch scratch, Consumer<String> warnings, SampleRange range, boolean labels) {
  public DecodeContext(Scratch scratch, Consumer<String> warnings, SampleRange range) {
    this(scratch, warnings, range, false);
  }

  public DecodeContext(Scratch scratch, Consumer<String> warnings) {
    this(scratch, warnings, SampleRange.Rule.AUTO);
  }
}
