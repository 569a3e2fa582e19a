package io.mipmill.job.table;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.job.listing.Item;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * The entries of each Parquet file, saved so that later runs need not read the images of a file
 * that has not changed. An index is named for all that it depends on, and so is never out of date.
 */
record RowIndexes(Storage storage, Location folder) implements Serializable {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Returns where the index of this version of a file is. */
  Location of(Item file, RowLayout layout) {
    String columns =
        List.of(layout.paths(true), layout.kept(), layout.hasLinks(), layout.listingNeedsImages())
            .toString();
    String version = file.uri() + " " + file.stamp() + " " + layout.wanted().version();
    return folderOf(file.input()).resolve(Cell.digest(version + " " + columns) + ".json.gz");
  }

  private Location folderOf(String input) {
    return folder.resolve(Cell.digest(input));
  }

  /** Reads an index. One that is damaged is as good as none. */
  Optional<List<RowEntry>> load(Location index) throws StoreFault {
    try {
      Optional<Entry> saved = storage.stat(index);
      if (saved.isEmpty()) {
        return Optional.empty();
      }
      try (InputStream raw = storage.open(saved.get());
          InputStream in = new GZIPInputStream(raw)) {
        // To its end, where the checksum is.
        return Optional.of(List.of(JSON.readValue(in.readAllBytes(), RowEntry[].class)));
      }
    } catch (IOException e) {
      StoreFault.rethrowFrom(e);
      return Optional.empty();
    }
  }

  void save(Location index, List<RowEntry> entries) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      JSON.writeValue(out, entries);
    }
    storage.put(index, bytes.toByteArray());
  }

  /** Deletes an input's indexes of files and versions that are gone. */
  void retain(String input, Set<Location> current) throws IOException {
    if (storage.stat(folderOf(input)).isEmpty()) {
      return;
    }
    List<Location> stale;
    try (Stream<Entry> saved = storage.children(folderOf(input))) {
      stale =
          saved
              .map(Entry::location)
              .filter(index -> index.name().matches("\\p{XDigit}+\\.json\\.gz"))
              .filter(index -> !current.contains(index))
              .toList();
    }
    for (Location index : stale) {
      storage.delete(index);
    }
  }
}
