package io.mipmill.job.source;

import io.mipmill.core.Resampler;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.plan.Work;
import io.mipmill.job.settings.JobSettings;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;

/** One way in which inputs hold images. */
public interface Source extends Serializable {
  /** Returns the source that the settings ask for, unless they ask for rows. */
  static Source of(JobSettings settings, Claim claim, PathFilter filter) {
    return switch (settings.read()) {
      case FILES -> new FileSource(claim.storage(), settings, filter);
      case ARCHIVES -> new ArchiveSource(claim.storage(), claim.folder(), settings, filter);
      case TABLE -> throw new IllegalArgumentException("A table needs a Spark session.");
      case LIST -> new ListSource(claim.storage(), settings, filter);
    };
  }

  /** Lists the files of the inputs that this source is to look into. Writes nothing. */
  Listing files(Tree inputs);

  /** Returns an item for each image in those files, with no image bytes. */
  Listing items(Listing files);

  /** Opens a reader for one task. */
  Reader open();

  /**
   * Brings work to sources that cannot be fetched one by one, as the rows of a table. Called on the
   * driver, after {@link #items}.
   *
   * @param work in any order; it is computed more than once
   * @return all of the work, cut into tasks anew; or nothing, if {@link #open} serves this work
   */
  default Optional<JavaRDD<WorkAndReader>> scan(JavaRDD<Work> work) {
    return Optional.empty();
  }

  /**
   * Reads items. Whole files may be read by many threads at once; packed items by one, and fastest
   * in the order of their offsets.
   */
  interface Reader extends Closeable {
    /**
     * Returns an item's content, or nothing if it proves to be no image.
     *
     * @throws SourceFault if this item is damaged or too large
     */
    Optional<Sample> read(Item item) throws IOException;

    /** Returns whether an item is an image by its name or, failing that, by its first bytes. */
    default boolean isImage(Item item) throws IOException {
      return item.isPacked()
          || Resampler.isImageName(item.name())
          || Resampler.isImage(head(item, WholeFileReader.SNIFFED_BYTES));
    }

    /** Returns the first bytes of an item, or none if that would be dear. */
    default byte[] head(Item item, int length) throws IOException {
      if (item.length() <= Sample.LARGEST_IN_MEMORY
          && read(item).map(Sample::content).orElse(null) instanceof Sample.InMemory content) {
        return Arrays.copyOf(content.bytes(), Math.min(length, content.bytes().length));
      }
      return new byte[0];
    }
  }
}
