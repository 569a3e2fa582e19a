package io.mipmill.internal.memory;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Keeps the most recently used values up to a total weight. Threads may share it. */
public final class BoundedCache<K, V> {
  private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final long capacity;
  private final ToLongFunction<V> weigher;
  private long weight;

  public BoundedCache(long capacity, ToLongFunction<V> weigher) {
    this.capacity = capacity;
    this.weigher = weigher;
  }

  /** Makes a missing value outside the lock, so two threads may both make it. */
  public V get(K key, Function<K, V> maker) {
    synchronized (entries) {
      V known = entries.get(key);
      if (known != null) {
        return known;
      }
    }
    V made = maker.apply(key);
    long added = weigher.applyAsLong(made);
    synchronized (entries) {
      if (added <= capacity && entries.putIfAbsent(key, made) == null) {
        weight += added;
        for (Iterator<V> oldest = entries.values().iterator(); weight > capacity; oldest.remove()) {
          weight -= weigher.applyAsLong(oldest.next());
        }
      }
    }
    return made;
  }
}
