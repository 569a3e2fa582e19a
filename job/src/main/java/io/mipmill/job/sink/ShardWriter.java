package io.mipmill.job.sink;

import io.mipmill.core.result.Rendition;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Row;
import io.mipmill.job.storage.Spool;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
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
  private final List<Waiting> waiting = new ArrayList<>();

  /** The paths of its outputs are still those of the shards' folders. */
  private record Waiting(Pictures.Label label, List<Row.Output> outputs) {}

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
        new Waiting(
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
    Map<String, String> names = new HashMap<>();
    for (Map.Entry<String, Draft> draft : drafts.entrySet()) {
      names.put(draft.getKey(), store(draft.getKey(), draft.getValue()));
    }
    close();
    for (Waiting source : waiting) {
      receipts.stored(
          source.label(),
          source.outputs().stream()
              .map(output -> output.at(output.path() + names.get(output.path())))
              .toList());
    }
    waiting.clear();
    receipts.checkpoint();
  }

  private String store(String folder, Draft draft) throws IOException {
    draft.builder().finish();
    draft.out().flush();
    String name = sink.nameFor(HexFormat.of().formatHex(draft.digest().digest()));
    Claim claim = sink.claim();
    claim.verifyNowAndThen();
    claim.storage().put(claim.folder().root().resolve(folder + name), draft.spool());
    return name;
  }

  @Override
  public void close() throws IOException {
    for (Draft draft : drafts.values()) {
      draft.spool().close();
    }
    drafts.clear();
  }
}
