package io.mipmill.job.source;

import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.Storage;

/** Each file is an image. */
record FileSource(Storage storage, JobSettings settings, PathFilter filter) implements Source {
  @Override
  public Listing files(Tree inputs) {
    return inputs.list(
        item -> accepts(item) || (hasCompanions() && LooseCompanions.mayBeOne(item, filter)));
  }

  @Override
  public Listing items(Listing files) {
    return hasCompanions() ? LooseCompanions.join(files, this::accepts) : files;
  }

  private boolean accepts(Item item) {
    return filter.accepts(item.path())
        || (item.body() instanceof Body.Gap && filter.mayHold(item.path()));
  }

  private boolean hasCompanions() {
    return settings.write().hasWholeSamples();
  }

  @Override
  public Reader open() {
    return new WholeFileReader(storage, settings.resampler().maxBytes());
  }
}
