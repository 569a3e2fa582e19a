package io.mipmill.internal.codec;

/** A decoder whose source may be an animation, as it is if its header counts several frames. */
public interface Animated {
  /** Starts at the first frame. Nothing in proportion to the pixels is allocated yet. */
  Animation animation();
}
