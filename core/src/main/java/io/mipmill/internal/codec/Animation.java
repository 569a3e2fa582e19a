package io.mipmill.internal.codec;

import org.jspecify.annotations.Nullable;

/** The frames of an animation as a viewer shows them, decoded one at a time. */
public interface Animation extends AutoCloseable {
  /** Describes the canvas, which is RGBA, and counts the frames. */
  Header header();

  /** Returns how often the animation is played, or 0 for ever. */
  int plays();

  /** Returns the most bytes that are held. */
  long memory();

  /** Returns the next frame, whose rows are valid until the next call, or null after the last. */
  @Nullable AnimationFrame next();

  @Override
  default void close() {}
}
