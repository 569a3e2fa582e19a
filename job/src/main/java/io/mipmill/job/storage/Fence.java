package io.mipmill.job.storage;

import java.util.function.Predicate;

/**
 * The folders that a listing reports but does not enter.
 *
 * @param name which folders are known by their name
 * @param marker a name that makes the folder which holds it one of them
 * @param coversTop whether the marker also counts in the folder where the listing starts; if not,
 *     just the marker is left out there, without a word
 */
public record Fence(Predicate<String> name, String marker, boolean coversTop) {}
