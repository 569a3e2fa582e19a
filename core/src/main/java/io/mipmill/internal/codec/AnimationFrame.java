package io.mipmill.internal.codec;

import io.mipmill.internal.pixel.RowReader;

/**
 * The whole canvas of an animation at one moment.
 *
 * @param millis how long a browser shows it
 */
public record AnimationFrame(RowReader rows, int millis) {}
