package io.mipmill.job;

import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.plan.Census;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.Limit;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.SourceFault;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Stops a prune that rests on a wrong path, a missing disk or a forgotten option. */
record PruneGuard(JobSettings settings, List<String> inputs) {
  private static final int MOST_SNIFFED = 1_000;

  /** Refuses an input in which the listing found no image. */
  void requireImages(Listing sources, Source source) throws IOException {
    for (String input : inputs) {
      if (!sources.hasImageOf(input) && !hasUnnamedImage(sources, source, input)) {
        throw noImage(input);
      }
    }
  }

  JobException noImage(String input) {
    return new JobException(
        ("Refusing to prune: the input %s has no image that %s can find, so all its outputs would"
                + " be deleted. Check the path, its mount and --read.")
            .formatted(input, settings.naming()));
  }

  private static boolean hasUnnamedImage(Listing sources, Source source, String input)
      throws IOException {
    List<Item> files =
        sources.first(item -> item.isReadable() && item.input().equals(input), MOST_SNIFFED);
    if (files.isEmpty()) {
      return false;
    }
    try (Source.Reader reader = source.open()) {
      for (Item file : files) {
        if (file.length() > 0 && isImage(reader, file)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isImage(Source.Reader reader, Item file) throws IOException {
    try {
      return reader.isImage(file);
    } catch (FileFault | SourceFault unreadable) {
      return false;
    }
  }

  /** Refuses what the comparison foresees, before any work is done. */
  void check(Census census) {
    Optional<String> earlier = census.otherNaming();
    if (earlier.isPresent()) {
      throw new JobException(
          ("Refusing to prune: some outputs were made with %s, and with %s their sources would count"
                  + " as gone. Give the earlier options, or choose another --output.")
              .formatted(earlier.get(), settings.naming()));
    }
    checkLimit(census.count(Census.Count.PRUNED), census);
  }

  void checkLimit(long pruned, Census census) {
    Limit limit = settings.maxPrune();
    long held = census.count(Census.Count.HELD);
    if (limit != null && !limit.allows(pruned, held)) {
      throw new JobException(
          ("Refusing to prune %d of %d pictures, which is more than --max-prune %s allows. Nothing"
                  + " was deleted. Check the input; if those sources are gone, raise the limit.")
              .formatted(pruned, held, limit));
    }
  }
}
