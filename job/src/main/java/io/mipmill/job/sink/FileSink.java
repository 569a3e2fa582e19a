package io.mipmill.job.sink;

import io.mipmill.core.result.Format;
import io.mipmill.job.manifest.Checksums;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Journal;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.RowStatus;
import io.mipmill.job.manifest.StoredFile;
import io.mipmill.job.storage.Entry;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/**
 * A file per source and size, under the source's own path.
 *
 * @param hasAutomaticKeys whether mipmill chose those paths, so that no source may fail for its own
 */
record FileSink(Claim claim, boolean hasAutomaticKeys) implements Sink {
  @Override
  public String outputs(String sizeFolders) {
    return sizeFolders;
  }

  @Override
  public Writer open(Receipts receipts) {
    return new PictureWriter(claim, receipts, hasAutomaticKeys);
  }

  /** A record of writing it takes only its length to confirm; a mere announcement, its content. */
  @Override
  public boolean recognizes(Entry file, StoredFile recorded) throws IOException {
    List<ManifestRow> alike =
        recorded.rows().stream()
            .filter(row -> Objects.requireNonNull(row.output()).bytes() == file.length())
            .toList();
    if (alike.stream().allMatch(row -> row.status() == RowStatus.ANNOUNCED) && !alike.isEmpty()) {
      String checksum = Checksums.of(claim.storage(), file);
      return alike.stream()
          .anyMatch(row -> Objects.requireNonNull(row.output()).checksum().equals(checksum));
    }
    return !alike.isEmpty();
  }

  /** A file holds one picture, which stays where it is or goes. */
  @Override
  public Optional<Copy> copyLive(StoredFile file, Journal journal) {
    return Optional.empty();
  }

  /** Appending, never replacing, keeps {@code a.png} and {@code a.jpg} apart. */
  static String nameOf(String source, Format format) {
    List<String> extensions = format.extensions();
    int dot = source.lastIndexOf('.');
    return dot >= 0 && extensions.contains(source.substring(dot + 1).toLowerCase(Locale.ROOT))
        ? source
        : source + "." + extensions.get(0);
  }
}
