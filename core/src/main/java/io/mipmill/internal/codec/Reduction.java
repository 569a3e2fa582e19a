package io.mipmill.internal.codec;

/**
 * What all the outputs of a source leave room for, given that each allows shortcuts.
 *
 * @param ratio the least that any output reduces a side of the source
 * @param visibleShare the least part of the source's area that any output shows
 */
public record Reduction(double ratio, double visibleShare) {}
