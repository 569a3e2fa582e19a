package io.mipmill.job.plan;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.manifest.ManifestRow;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a run is to do about one source.
 *
 * @param sizes the names of the sizes that are due
 * @param taken the names that its output files may not have, each with the source that owns it
 * @param collision why it may not be written at all, should it prove to be an image
 * @param resumed whether a killed run has done it, and it is to count towards a task as it did then
 * @param renewed rows whose pictures stay, but that are to be recorded again for this source
 * @param lacksFacts whether it is to be read for its facts, even if no size is due
 * @param outgoing in a dry run that prunes, the files that the due sizes have now
 */
@DefaultSerializer(JavaSerializer.class)
public record Work(
    Item item,
    Set<String> sizes,
    Map<String, String> taken,
    @Nullable String collision,
    boolean resumed,
    List<ManifestRow> renewed,
    boolean lacksFacts,
    List<ManifestRow> outgoing)
    implements Serializable {

  /** Returns the work of making these sizes. */
  public static Work of(Item item, Set<String> sizes, Map<String, String> taken) {
    return new Work(item, sizes, taken, null, false, List.of(), false, List.of());
  }

  static Work withoutSizes(Item item) {
    return of(item, Set.of(), Map.of());
  }

  static Work resumed(Item item) {
    return new Work(item, Set.of(), Map.of(), null, true, List.of(), false, List.of());
  }

  static Work colliding(Item item, String message) {
    return new Work(item, Set.of(), Map.of(), message, false, List.of(), false, List.of());
  }

  Work renewing(List<ManifestRow> rows, boolean needsFacts) {
    return new Work(item, sizes, taken, collision, resumed, rows, needsFacts, outgoing);
  }

  Work replacing(List<ManifestRow> files) {
    return new Work(item, sizes, taken, collision, resumed, renewed, lacksFacts, files);
  }

  /** Returns whether the source is known to be no image. */
  public boolean isIgnored() {
    return item.body() instanceof Body.Ignored;
  }

  /** Returns whether all its outputs are up to date. */
  boolean isUnchanged() {
    return item.isReadable() && sizes.isEmpty() && collision == null && !lacksFacts;
  }

  /** Returns whether it counts when the work is cut into tasks. */
  public boolean takesPlace() {
    return resumed || isDue() || !renewed.isEmpty();
  }

  /** Returns whether a task has something to read or to report. */
  public boolean isDue() {
    return !isIgnored() && !isUnchanged();
  }
}
