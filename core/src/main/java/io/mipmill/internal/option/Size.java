package io.mipmill.internal.option;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One configured size.
 *
 * @param pyramid null unless the geometry is one
 * @param fingerprint changes when, and only when, a setting that has an effect on this size does
 */
public record Size(
    String name,
    Geometry geometry,
    PictureOptions options,
    @Nullable PyramidOptions pyramid,
    String fingerprint)
    implements Serializable {}
