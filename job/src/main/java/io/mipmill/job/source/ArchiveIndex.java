package io.mipmill.job.source;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.mipmill.job.listing.Span;
import io.mipmill.job.listing.Stamp;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The files in one version of an archive. It is saved, so that later runs need not open an archive
 * that has not changed.
 *
 * @param nested whether archives within it were looked into, as release 1.0 did not
 * @param encoding the {@code --name-encoding} that it was read with
 * @param guessedNames whether some names may be garbled
 */
record ArchiveIndex(
    Stamp stamp,
    boolean gzipped,
    List<Member> members,
    boolean nested,
    @Nullable String encoding,
    boolean guessedNames) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * A file in an archive.
   *
   * @param image whether it is an image by name or by content
   * @param obstacle why it cannot be read; empty if it can
   * @param within the inner archives that it lies in, from the outside in
   */
  record Member(String name, Span span, boolean image, String obstacle, List<Span> within) {
    /** An index of release 1.0 lacks the last. */
    Member {
      within = Objects.requireNonNullElse(within, List.of());
    }

    static Member of(String name, Span span, boolean image, String obstacle) {
      return new Member(name, span, image, obstacle, List.of());
    }
  }

  /** Returns whether a scan with this encoding would find the same. */
  boolean serves(@Nullable String nameEncoding) {
    return Objects.equals(encoding, nameEncoding)
        && (nested || members.stream().noneMatch(NestedArchives::isArchive));
  }

  /** Returns the saved index if it is of this version. One that is damaged is as good as none. */
  static Optional<ArchiveIndex> load(Storage storage, Location file, Stamp stamp)
      throws StoreFault {
    try {
      Optional<Entry> saved = storage.stat(file);
      if (saved.isEmpty()) {
        return Optional.empty();
      }
      try (InputStream raw = storage.open(saved.get());
          InputStream in = new GZIPInputStream(raw)) {
        return Optional.of(JSON.readValue(in, ArchiveIndex.class))
            .filter(index -> stamp.equals(index.stamp()));
      }
    } catch (IOException e) {
      StoreFault.rethrowFrom(e);
      return Optional.empty();
    }
  }

  void save(Storage storage, Location file) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      JSON.writeValue(out, this);
    }
    storage.put(file, bytes.toByteArray());
  }
}
