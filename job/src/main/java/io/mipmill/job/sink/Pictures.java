package io.mipmill.job.sink;

import io.mipmill.core.result.Rendition;
import io.mipmill.core.result.SourceInfo;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.plan.Work;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.parquet.example.data.Group;
import org.jspecify.annotations.Nullable;

/**
 * What was made of one source, and what travels with it.
 *
 * @param companions the files that lay beside it in an archive, by suffix
 * @param columns the kept columns of its row in a table
 */
public record Pictures(
    Label label,
    List<Rendition> renditions,
    Map<String, byte[]> companions,
    @Nullable Group columns) {

  /**
   * The small part, which a writer may hold until the pictures are stored.
   *
   * @param sizes for each rendition, the size that asked for it
   * @param facts what was measured of the source, by column
   * @param pyramids its outputs that were stored as they were made
   */
  public record Label(
      Work work,
      SourceInfo info,
      List<String> sizes,
      Map<String, Object> facts,
      PyramidUpload.Stored pyramids) {}

  String source() {
    return label.work().item().path();
  }

  /** Returns the manifest's account of a rendition that is stored at a path. */
  static ManifestRow.Output describe(Rendition rendition, String path) {
    return new ManifestRow.Output(
        rendition.name(),
        path,
        rendition.format(),
        rendition.width(),
        rendition.height(),
        rendition.content().length,
        DigestUtils.sha256Hex(rendition.content()));
  }
}
