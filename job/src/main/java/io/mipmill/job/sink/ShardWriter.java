package io.mipmill.job.sink;

import io.mipmill.core.result.Rendition;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Spool;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Fills a shard for each folder on local disk. When one is full, all are stored, so that a source
 * is never recorded with only some of its pictures.
 */
final class ShardWriter implements Sink.Writer {
  private final ShardSink sink;
  private final Sink.Receipts receipts;
  private final Map<String, Draft> drafts = new HashMap<>();

  /** The paths of their outputs are still those of the shards' folders. */
  private final List<Sink.Outputs> waiting = new ArrayList<>();

  private record Draft(
      Spool spool, MessageDigest digest, OutputStream out, ShardFormat.Builder builder) {}

  ShardWriter(ShardSink sink, Sink.Receipts receipts) {
    this.sink = sink;
    this.receipts = receipts;
  }

  @Override
  public void write(Pictures pictures) throws IOException {
    Map<String, List<Rendition>> byFolder =
        pictures.renditions().stream().collect(Collectors.groupingBy(this::folderOf));
    if (!byFolder.entrySet().stream().allMatch(p -> fits(p.getKey(), pictures, p.getValue()))) {
      finish();
    }
    for (Map.Entry<String, List<Rendition>> part : byFolder.entrySet()) {
      draft(part.getKey(), pictures).builder().add(pictures, part.getValue());
    }
    waiting.add(
        new Sink.Outputs(
            pictures.label(),
            pictures.renditions().stream().map(r -> Pictures.describe(r, folderOf(r))).toList()));
  }

  private String folderOf(Rendition rendition) {
    return sink.format().folder(rendition.name());
  }

  private boolean fits(String folder, Pictures pictures, List<Rendition> renditions) {
    Draft draft = drafts.get(folder);
    return draft == null || draft.builder().fits(pictures, renditions, sink.shardBytes());
  }

  private Draft draft(String folder, Pictures first) throws IOException {
    Draft draft = drafts.get(folder);
    if (draft == null) {
      var spool = new Spool();
      MessageDigest digest = DigestUtils.getSha256Digest();
      var out = new BufferedOutputStream(new DigestOutputStream(spool, digest), 64 << 10);
      draft = new Draft(spool, digest, out, sink.format().start(out, first));
      drafts.put(folder, draft);
    }
    return draft;
  }

  @Override
  public void finish() throws IOException {
    Map<String, ManifestRow.Shard> shards = new HashMap<>();
    for (Map.Entry<String, Draft> each : drafts.entrySet()) {
      Draft draft = each.getValue();
      draft.builder().finish();
      draft.out().flush();
      String name = sink.nameFor(HexFormat.of().formatHex(draft.digest().digest()));
      shards.put(
          each.getKey(), new ManifestRow.Shard(each.getKey() + name, draft.spool().length()));
    }
    List<Sink.Outputs> sources = new ArrayList<>();
    List<Sink.Outputs> firsts = new ArrayList<>();
    Set<String> named = new HashSet<>();
    for (Sink.Outputs source : waiting) {
      List<ManifestRow.Output> outputs =
          source.outputs().stream()
              .map(o -> o.in(Objects.requireNonNull(shards.get(o.path()))))
              .toList();
      sources.add(new Sink.Outputs(source.label(), outputs));
      // One sample is enough to name a shard.
      if (named.addAll(outputs.stream().map(ManifestRow.Output::path).toList())) {
        firsts.add(sources.get(sources.size() - 1));
      }
    }
    if (!firsts.isEmpty()) {
      Location announcement = receipts.announce(firsts);
      Claim claim = sink.claim();
      for (Map.Entry<String, ManifestRow.Shard> shard : new TreeMap<>(shards).entrySet()) {
        claim.verifyNowAndThen();
        Spool content = Objects.requireNonNull(drafts.get(shard.getKey())).spool();
        claim.storage().put(claim.folder().root().resolve(shard.getValue().path()), content);
      }
      receipts.kept(announcement);
    }
    close();
    sources.forEach(receipts::stored);
    waiting.clear();
    receipts.checkpoint();
  }

  @Override
  public void close() throws IOException {
    for (Draft draft : drafts.values()) {
      draft.spool().close();
    }
    drafts.clear();
  }
}
