package io.mipmill.job.manifest;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Copies a commit's public files to {@code _mipmill/manifest}, where any Parquet reader finds each
 * row once. No run relies on the copy, so a write that lands late there loses nothing.
 */
record Publication(Cluster cluster, Claim claim) {
  private static final int MOST_COPIED_BY_DRIVER = 2;

  /** Publishes a commit unless that has been done, and returns a digest of the copy's listing. */
  String of(Commit commit) throws IOException {
    String found = digest();
    if (found.equals(commit.published())) {
      return found;
    }
    claim.verify();
    copy(commit);
    String made = digest();
    CommitLog log = CommitLog.list(claim.storage(), claim.folder());
    if (log.latestRun() != claim.run()) {
      // Our copy may have landed on that of a run which overtook us and has ended.
      Optional<Commit> theirs = log.latest().filter(log::isAtRest);
      if (log.latestRun() > claim.run() && theirs.isPresent()) {
        copy(theirs.get());
      }
      throw claim.lost();
    }
    return made;
  }

  private void copy(Commit commit) throws IOException {
    Claim owner = claim;
    List<RecordFile> files = commit.files().stream().filter(RecordFile::isPublic).toList();
    List<Copy> copies = new ArrayList<>();
    for (RecordFile file : files) {
      String name =
          String.format(Locale.ROOT, "part-%05d-of-%05d.parquet", copies.size(), files.size());
      copies.add(
          new Copy(owner.folder().own(file.path()), owner.folder().manifest().resolve(name)));
    }
    List<Entry> before = listing();
    if (copies.size() > MOST_COPIED_BY_DRIVER) {
      cluster.spread(copies).foreach(copy -> copy.make(owner));
    } else {
      for (Copy copy : copies) {
        copy.make(owner);
      }
    }
    Set<Location> current = copies.stream().map(Copy::to).collect(Collectors.toSet());
    owner.delete(before.stream().map(Entry::location).filter(f -> !current.contains(f)).iterator());
  }

  private List<Entry> listing() {
    return OutputFolder.children(claim.storage(), claim.folder().manifest()).stream()
        .filter(OutputFolder::holdsRows)
        .toList();
  }

  private String digest() {
    return DigestUtils.sha256Hex(
        listing().stream()
            .map(f -> f.location().name() + " " + f.length() + " " + f.modified() + " " + f.etag())
            .sorted()
            .collect(Collectors.joining("\n")));
  }

  @DefaultSerializer(JavaSerializer.class)
  private record Copy(Location from, Location to) implements Serializable {
    void make(Claim claim) throws IOException {
      Storage storage = claim.storage();
      Entry file = storage.stat(from).orElseThrow(() -> Manifest.missing(claim.folder(), from));
      storage.put(to, storage.read(file));
    }
  }
}
