package io.mipmill.job.sink;

import io.mipmill.core.Pyramid;
import io.mipmill.core.PyramidReceiver;
import io.mipmill.core.result.Rendition;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.concurrent.Pipeline;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.TileSets;
import io.mipmill.job.plan.Work;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.PendingFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Writes the pyramids of one source as they are made: tiles beside the computing, within a bound,
 * and each descriptor after its tiles. Tiles that replace an earlier set wait on local disk until
 * the source has proved sound, so that a damaged source does not cost that set.
 */
public final class PyramidUpload implements PyramidReceiver, Closeable {
  private static final int THREADS = 16;

  private final Claim claim;
  private final Sink.Receipts receipts;
  private final Work work;
  private final Pipeline<Long> puts = new Pipeline<>("mipmill-tile", THREADS);
  private final Map<String, TileBacklog> backlogs = new HashMap<>();
  private final Map<String, Long> tileBytes = new HashMap<>();
  private final List<ManifestRow.Output> stored = new ArrayList<>();
  private final List<Location> announcements = new ArrayList<>();
  private final List<Rendition> previews = new ArrayList<>();
  private final boolean wantsPreviews;

  /** Starts on one source. */
  public PyramidUpload(Claim claim, Sink.Receipts receipts, Work work, boolean wantsPreviews) {
    this.claim = claim;
    this.receipts = receipts;
    this.work = work;
    this.wantsPreviews = wantsPreviews;
  }

  @Override
  public void begin(List<Pyramid> pyramids) throws IOException {
    for (Pyramid set : pyramids) {
      if (set.kind().isTileSet()) {
        announce(set, describe(set, 0, ""));
        if (claim.storage().stat(locate(set, set.path())).isPresent()) {
          backlogs.put(set.size(), new TileBacklog());
        }
      }
    }
  }

  @Override
  public void tile(Pyramid set, String path, byte[] content) throws IOException {
    tileBytes.merge(set.size(), (long) content.length, Long::sum);
    TileBacklog backlog = backlogs.get(set.size());
    if (backlog == null) {
      put(locate(set, path), content);
    } else {
      backlog.add(path, content);
    }
  }

  private void put(Location file, byte[] content) throws IOException {
    puts.add(
        content.length,
        Pipeline.repaysThread(file.isLocal(), content.length),
        () -> {
          claim.verifyNowAndThen();
          claim.storage().put(file, content);
          return 0L;
        });
    while (puts.isFull() || puts.isReady()) {
      puts.take();
    }
  }

  @Override
  public void finish(Pyramid pyramid, Content content) throws IOException {
    Location file = locate(pyramid, pyramid.path());
    TileBacklog backlog = backlogs.get(pyramid.size());
    if (backlog != null) {
      // For a moment a viewer finds no set, which is better than a mixture of two.
      claim.verifyNowAndThen();
      claim.storage().delete(file);
      backlog.drain((path, tile) -> put(locate(pyramid, path), tile));
    }
    while (!puts.isEmpty()) {
      puts.take();
    }
    try (PendingFile out = claim.storage().create(file);
        InputStream in = content.open()) {
      MessageDigest digest = DigestUtils.getSha256Digest();
      in.transferTo(new DigestOutputStream(out, digest));
      long bytes = content.length() + tileBytes.getOrDefault(pyramid.size(), 0L);
      ManifestRow.Output output =
          describe(pyramid, bytes, HexFormat.of().formatHex(digest.digest()));
      if (!pyramid.kind().isTileSet()) {
        announce(pyramid, output);
      }
      claim.verifyNowAndThen();
      out.commit();
      stored.add(output);
    }
    if (wantsPreviews) {
      previews.add(content.preview());
    }
  }

  private void announce(Pyramid pyramid, ManifestRow.Output output) throws IOException {
    var info = new SourceInfo(pyramid.format(), pyramid.width(), pyramid.height(), 1);
    var label = new Pictures.Label(work, info, List.of(pyramid.size()), Map.of(), Stored.NONE);
    announcements.add(receipts.announce(List.of(new Sink.Outputs(label, List.of(output)))));
  }

  private static ManifestRow.Output describe(Pyramid pyramid, long bytes, String checksum) {
    return new ManifestRow.Output(
        pyramid.size(),
        pyramid.size() + "/" + pyramid.path(),
        pyramid.format(),
        pyramid.width(),
        pyramid.height(),
        bytes,
        checksum,
        TileSets.describe(pyramid));
  }

  private Location locate(Pyramid pyramid, String path) {
    return claim.folder().root().resolve(pyramid.size() + "/" + path);
  }

  /** Returns what has been stored. */
  public Stored stored() {
    return new Stored(List.copyOf(stored), List.copyOf(announcements));
  }

  /** Returns a small picture of each pyramid, if they were wanted. */
  public List<Rendition> previews() {
    return List.copyOf(previews);
  }

  @Override
  public void close() throws IOException {
    puts.close();
    for (TileBacklog backlog : backlogs.values()) {
      backlog.close();
    }
  }

  /** A source's pyramids, which are recorded together with its other pictures. */
  public record Stored(List<ManifestRow.Output> outputs, List<Location> announcements) {
    /** For a source without any. */
    public static final Stored NONE = new Stored(List.of(), List.of());
  }
}
