package io.mipmill.job.source;

import io.mipmill.core.Resampler;
import io.mipmill.job.listing.Item;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/** Reads images that are files of their own. */
record WholeFileReader(Storage storage, long maxBytes) implements Source.Reader {
  /** What {@link Resampler#isImage} needs. */
  static final int SNIFFED_BYTES = 64;

  /** Up to here, one request for everything beats a first one for the head. */
  private static final int SHORT_FILE = 256 << 10;

  @Override
  public Optional<Sample> read(Item item) throws IOException {
    if (!Resampler.isImageName(item.name()) && item.length() <= Math.min(SHORT_FILE, maxBytes)) {
      byte[] bytes = storage.read(item.file());
      return Resampler.isImage(Arrays.copyOf(bytes, Math.min(bytes.length, SNIFFED_BYTES)))
          ? Optional.of(
              new Sample(new Sample.InMemory(bytes), LooseCompanions.read(storage, item), null))
          : Optional.empty();
    }
    if (!isImage(item)) {
      return Optional.empty();
    }
    SourceFault.requireWithin(maxBytes, item.length());
    Sample.OnDisk onDisk = () -> storage.spooled(item.file());
    return Optional.of(
        new Sample(
            item.length() > Sample.LARGEST_IN_MEMORY
                ? onDisk
                : new Sample.InMemory(storage.read(item.file())),
            LooseCompanions.read(storage, item),
            null));
  }

  @Override
  public byte[] head(Item item, int length) throws IOException {
    return storage.head(item.file(), length);
  }

  @Override
  public void close() {}
}
