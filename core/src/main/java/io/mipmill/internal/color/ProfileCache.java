package io.mipmill.internal.color;

import io.mipmill.internal.memory.BoundedCache;
import java.awt.color.CMMException;
import java.awt.color.ProfileDataException;
import java.awt.image.ImagingOpException;
import java.nio.ByteBuffer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The transforms made from the profiles of one colour space, since an archive repeats a few. */
final class ProfileCache<T> {
  private static final long BUDGET = 32 << 20;
  private static final long ENTRY_BYTES = 1 << 10;
  private static final long GRID_BYTES = 1 << 20;

  private final String space;
  private final T fallback;
  private final String fallbackName;
  private final BiFunction<IccProfile, byte[], T> maker;
  private final BoundedCache<ByteBuffer, Entry<T>> entries =
      new BoundedCache<>(BUDGET, Entry::bytes);

  private record Entry<T>(T transform, long bytes, @Nullable String flaw) {}

  ProfileCache(
      String space, T fallback, String fallbackName, BiFunction<IccProfile, byte[], T> maker) {
    this.space = space;
    this.fallback = fallback;
    this.fallbackName = fallbackName;
    this.maker = maker;
  }

  /**
   * Returns the fallback if there is no profile, and with a warning if it is unusable. The array is
   * kept, and must not be changed.
   */
  T get(byte @Nullable [] profile, Consumer<String> warnings) {
    if (profile == null) {
      return fallback;
    }
    Entry<T> entry = entries.get(ByteBuffer.wrap(profile), unused -> make(profile));
    if (entry.flaw() != null) {
      warnings.accept("the colour profile " + entry.flaw() + "; " + fallbackName + " is assumed");
    }
    return entry.transform();
  }

  private Entry<T> make(byte[] bytes) {
    try {
      IccProfile profile = new IccProfile(bytes);
      if (!profile.space().equals(space)) {
        return unusable(bytes, "is for " + profile.space() + " but the picture is " + space);
      }
      long held = 2L * bytes.length + (profile.needsEngine() ? GRID_BYTES : 0);
      return new Entry<>(maker.apply(profile, bytes), ENTRY_BYTES + held, null);
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | CMMException
        | ProfileDataException
        | ImagingOpException e) {
      return unusable(bytes, "is damaged");
    }
  }

  private Entry<T> unusable(byte[] profile, String flaw) {
    return new Entry<>(fallback, ENTRY_BYTES + profile.length, flaw);
  }
}
