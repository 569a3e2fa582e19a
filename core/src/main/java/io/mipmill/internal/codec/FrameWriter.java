package io.mipmill.internal.codec;

import io.mipmill.internal.pixel.Picture;

/** Encodes an animation as its frames come. */
public interface FrameWriter {
  /** Takes the whole canvas, which is lent for the call. */
  void add(Picture picture, int millis);

  /** Returns the file, which is played so many times, or for ever if that is 0. */
  byte[] finish(int plays);
}
