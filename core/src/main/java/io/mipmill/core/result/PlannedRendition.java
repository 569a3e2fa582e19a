package io.mipmill.core.result;

/** What a {@link Rendition} will be called, as told from the source's header. */
public record PlannedRendition(String size, String name, Format format) {}
