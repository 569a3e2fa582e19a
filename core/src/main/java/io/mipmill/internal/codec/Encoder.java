package io.mipmill.internal.codec;

import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.Optional;

/**
 * One output format. Options, planning and naming ask its traits, never which format it is, so a
 * new format is an implementation of this and a line in {@code formats.Encoders}.
 */
public interface Encoder {
  FormatTraits traits();

  /** Returns an upper estimate of the bytes that the encoder and its file take for a picture. */
  default double memory(double pixels, int pixelBytes, boolean lossless) {
    return 3 * pixels * pixelBytes;
  }

  /** Returns what must be installed, if the format needs a library that this machine lacks. */
  default Optional<String> missingLibrary() {
    return Optional.empty();
  }

  /** Takes a picture that is within the traits. */
  byte[] encode(Picture picture, Encoding encoding, Scratch scratch);

  /** Starts an animation, if the traits have {@code FRAMES}. */
  default FrameWriter animate(Shape shape, Encoding encoding) {
    throw new UnsupportedOperationException(traits().name() + " holds one frame");
  }
}
