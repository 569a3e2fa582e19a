package io.mipmill.job.summary;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one run did. Its size does not depend on the number of sources, and it holds no credential.
 *
 * @param started when the run began
 * @param inputs the inputs, as URIs
 * @param output the output folder, as a URI
 * @param sizes the names of the sizes asked for
 * @param sources what became of the sources
 * @param outputs what was written and deleted
 * @param tables how the broadcast weight tables served
 * @param kernel the kernel that the executors loaded; several are joined by {@code +}
 * @param jpegDecoder the JPEG decoder that the executors loaded, likewise
 * @param jpegReducer what takes a JPEG's coefficients to a smaller picture, likewise
 * @param seconds the time that the run took
 * @param stages that time by stage, in order
 * @param formats the number of processed sources of each format
 * @param megapixels the number of processed sources by size, under the exclusive upper bound of
 *     their class in megapixels (1, 2, 4, 8 and so on), in rising order
 * @param failures the failures, by reason
 * @param warnings a sample of the flaws that did not stop an image
 * @param warningCount the number of such flaws
 * @param notices fallbacks and the like, a sentence each
 * @param previews a sample of the pictures written
 * @param tooManyFailures whether more images failed than the limit allows
 * @param leftOut the ignored sources that are images, but too small or too narrow
 * @param duplicates the near-duplicates, if they were sought
 */
public record RunSummary(
    Instant started,
    List<String> inputs,
    String output,
    List<String> sizes,
    Sources sources,
    Outputs outputs,
    Tables tables,
    String kernel,
    String jpegDecoder,
    String jpegReducer,
    double seconds,
    List<Stage> stages,
    Map<Format, Long> formats,
    Map<Integer, Long> megapixels,
    List<Failures> failures,
    List<Remark> warnings,
    long warningCount,
    List<String> notices,
    List<Preview> previews,
    boolean tooManyFailures,
    long leftOut,
    @Nullable Duplicates duplicates) {

  /** Returns what the command exits with. */
  public int exitCode() {
    return tooManyFailures ? ExitCode.IMAGES_FAILED : ExitCode.DONE;
  }

  /** Returns a sentence on how the run ended. */
  public String verdict() {
    return "%d processed, %d unchanged, %d ignored, %d failed%s."
        .formatted(
            sources.processed(),
            sources.unchanged(),
            sources.ignored(),
            sources.failed(),
            tooManyFailures ? ", which is more than --max-failures allows" : "");
  }

  /** What became of the sources; each is counted once. */
  public record Sources(long processed, long unchanged, long ignored, long failed) {
    /** Returns the number of all sources. */
    public long found() {
      return processed + unchanged + ignored + failed;
    }
  }

  /**
   * What was written and deleted.
   *
   * @param pruned pictures that had lost their use
   * @param replaced older copies of pictures, taken out of shards
   * @param abandoned files that a killed task had written and not recorded
   */
  public record Outputs(long written, long bytes, long pruned, long replaced, long abandoned) {}

  /** The weight tables broadcast, their uses, and the uses of other tables. */
  public record Tables(int broadcast, long hits, long misses) {}

  /** The groups of sources whose hashes differ by at most so many bits, and their members. */
  public record Duplicates(int bits, long groups, long sources, List<DuplicateGroup> largest) {}

  /** A group under the name of its best member, and pictures of a few members. */
  public record DuplicateGroup(String best, long sources, List<Preview> pictures) {}

  /** A part of the run and its wall-clock time. */
  public record Stage(String name, double seconds) {}

  /** The number of sources that failed for one reason, and a sample of them. */
  public record Failures(Reason reason, long count, List<Remark> sample) {}

  /** Something to say about one source. */
  public record Remark(String source, String message) implements Serializable {}

  /** A small picture of a source, in a format that browsers show. */
  @SuppressWarnings("ArrayRecordComponent") // Nothing writes to it, and nothing compares it.
  @DefaultSerializer(JavaSerializer.class)
  public record Preview(String source, int width, int height, Format format, byte[] content)
      implements Serializable {}
}
