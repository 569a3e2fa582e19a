package io.mipmill.job.plan;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import java.io.Serializable;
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
 */
@DefaultSerializer(JavaSerializer.class)
public record Work(
    Item item,
    Set<String> sizes,
    Map<String, String> taken,
    @Nullable String collision,
    boolean resumed)
    implements Serializable {

  static Work of(Item item, Set<String> sizes, Map<String, String> taken) {
    return new Work(item, sizes, taken, null, false);
  }

  static Work withoutSizes(Item item) {
    return of(item, Set.of(), Map.of());
  }

  static Work resumed(Item item) {
    return new Work(item, Set.of(), Map.of(), null, true);
  }

  static Work colliding(Item item, String message) {
    return new Work(item, Set.of(), Map.of(), message, false);
  }

  /** Returns whether the source is known to be no image. */
  public boolean isIgnored() {
    return item.body() instanceof Body.Ignored;
  }

  /** Returns whether all its outputs are up to date. */
  boolean isUnchanged() {
    return item.isReadable() && sizes.isEmpty() && collision == null;
  }

  /** Returns whether it counts when the work is cut into tasks. */
  public boolean takesPlace() {
    return resumed || isDue();
  }

  /** Returns whether a task has something to do or to report. */
  public boolean isDue() {
    return !isIgnored() && !isUnchanged();
  }
}
