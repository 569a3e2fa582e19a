package io.mipmill.job.sink;

import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Journal;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.StoredFile;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Spool;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.summary.JobException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Packs many sources into each file. A shard is named for its content, so a repeated task writes
 * the same file again. No shard is ever changed: to lose a sample, it is copied without it.
 */
record ShardSink(Claim claim, ShardFormat format, long shardBytes) implements Sink {
  private static final int NAME_DIGITS = 24;

  /** Returns the name of a shard with this checksum. */
  String nameFor(String checksum) {
    return "shard-" + checksum.substring(0, NAME_DIGITS) + "." + format.extension();
  }

  @Override
  public String outputs(String sizeFolders) {
    return format.folder(sizeFolders)
        + "shard-"
        + "[0-9a-f]".repeat(NAME_DIGITS)
        + "."
        + format.extension();
  }

  @Override
  public Writer open(Receipts receipts) {
    return new ShardWriter(this, receipts);
  }

  /** Its name is its checksum. */
  @Override
  public boolean recognizes(Entry file, StoredFile recorded) {
    return true;
  }

  @Override
  public Optional<Copy> copyLive(StoredFile file, Journal journal) throws IOException {
    List<ManifestRow> live = file.live();
    Set<String> leaving = new HashSet<>();
    file.condemned().forEach(row -> leaving.add(row.source()));
    live.forEach(row -> leaving.remove(row.source()));
    Location root = claim.folder().root();
    Optional<Entry> shard =
        live.isEmpty() || leaving.isEmpty()
            ? Optional.empty()
            : claim.storage().stat(root.resolve(file.path()));
    if (shard.isEmpty()) {
      return Optional.empty();
    }
    long length = shard.get().length();
    if (live.stream().anyMatch(row -> Objects.requireNonNull(row.output()).isCutShortAt(length))) {
      // A tar that ends between two members would be copied without a word.
      throw new JobException(
          "The shard %s has been cut short. Restore it, or delete it; the samples whose sources still exist are then done again."
              .formatted(shard.get().location()));
    }
    try (var spool = new Spool()) {
      String folder = file.path().substring(0, file.path().lastIndexOf('/') + 1);
      String path = folder + nameFor(copy(formatOf(live.get(0)), shard.get(), leaving, spool));
      if (path.equals(file.path())) {
        return Optional.empty();
      }
      var successor = new ManifestRow.Shard(path, spool.length());
      ManifestRow first = live.get(0).in(successor);
      Location announcement =
          journal.announce(
              List.of(first.renewed(first.origin(), journal.version(), ManifestRow.Facts.NONE)));
      claim.verifyNowAndThen();
      claim.storage().put(root.resolve(path), spool);
      return Optional.of(new Copy(file.path(), successor, announcement));
    }
  }

  /** Commands with and without --samples may share an output. */
  private ShardFormat formatOf(ManifestRow row) {
    if (SampleShards.holds(row)) {
      return new SampleShards();
    }
    return format instanceof SampleShards ? new TarShards() : format;
  }

  /** Returns the copy's checksum. */
  private String copy(ShardFormat kind, Entry shard, Set<String> without, Spool spool)
      throws IOException {
    MessageDigest digest = DigestUtils.getSha256Digest();
    var out = new BufferedOutputStream(new DigestOutputStream(spool, digest), 64 << 10);
    try {
      kind.copyWithout(claim.storage(), shard, without, out);
    } catch (IOException | RuntimeException e) {
      StoreFault.rethrowFrom(e);
      throw new JobException(
          "Cannot rewrite %s: %s. If it is damaged, delete it; its sources are then done again."
              .formatted(shard.location(), e.getMessage()),
          e);
    }
    out.flush();
    return HexFormat.of().formatHex(digest.digest());
  }
}
