package io.mipmill.job;

import io.mipmill.core.Resampler;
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
  private static final int SNIFFED_BYTES = 64;

  /** Refuses an input in which the listing found no image. */
  void requireImages(Listing sources, Source source) throws IOException {
    for (String input : inputs) {
      if (!sources.hasImageOf(input) && !hasImage(sources, source, input, false)) {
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

  /** Refuses to take sources for gone from an input whose images are such only by their names. */
  void requireRealImages(Census census, Listing sources, Source source) throws IOException {
    if (inputs.size() == 1 && census.count(Census.Count.UNCHANGED) > 0) {
      return;
    }
    for (String input : census.prunedInputs()) {
      if (!hasImage(sources, source, input, true) && !hasImage(sources, source, input, false)) {
        throw noImage(input);
      }
    }
  }

  /** Looks into some of the files that have an image's name, or some of the others. */
  private static boolean hasImage(Listing sources, Source source, String input, boolean named)
      throws IOException {
    List<Item> files =
        sources.first(
            item ->
                item.isReadable()
                    && item.length() > 0
                    && item.input().equals(input)
                    && Resampler.isImageName(item.name()) == named,
            MOST_SNIFFED);
    if (files.isEmpty()) {
      return false;
    }
    try (Source.Reader reader = source.open()) {
      for (Item file : files) {
        if (isImage(reader, file)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isImage(Source.Reader reader, Item file) throws IOException {
    try {
      return file.isPacked() || Resampler.isImage(reader.head(file, SNIFFED_BYTES));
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
