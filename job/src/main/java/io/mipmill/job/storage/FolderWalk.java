package io.mipmill.job.storage;

import io.mipmill.job.storage.Retries.Purpose;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A lazy listing, depth first, that holds one page of entries per level and nothing else. */
final class FolderWalk extends Spliterators.AbstractSpliterator<Entry> {
  private static final int PAGE = 1_000;
  // Each page of a flat listing may end in a few requests for the fence's marker.
  private static final int FLAT_PAGE = 20_000;

  private final Retries retries;
  private final boolean recursive;
  private final boolean flat;
  private final @Nullable Location skip;
  private final @Nullable Fence fence;
  private final Deque<Level> levels = new ArrayDeque<>();

  private FolderWalk(
      Retries retries, boolean recursive, @Nullable Location skip, @Nullable Fence fence) {
    super(Long.MAX_VALUE, ORDERED | NONNULL);
    this.retries = retries;
    this.recursive = recursive;
    this.flat = recursive && retries.store().listsFlat();
    this.skip = skip;
    this.fence = fence;
  }

  static Stream<Entry> children(Retries retries, Location folder, @Nullable Location skip) {
    return new FolderWalk(retries, false, skip, null).from(folder, Share.ALL);
  }

  static Stream<Entry> descendants(
      Retries retries,
      Location folder,
      @Nullable Location skip,
      @Nullable Fence fence,
      Share share) {
    return new FolderWalk(retries, true, skip, fence).from(folder, share);
  }

  private Stream<Entry> from(Location folder, Share share) {
    levels.push(new Level(folder, fence != null && fence.coversTop(), share));
    return StreamSupport.stream(this, false)
        .onClose(() -> levels.forEach(level -> level.reader.close()));
  }

  @Override
  public boolean tryAdvance(Consumer<? super Entry> action) {
    while (!levels.isEmpty()) {
      Level level = levels.element();
      if (!level.page.hasNext()) {
        Entry instead = turnPage(level);
        if (instead != null) {
          levels.pop().reader.close();
          action.accept(instead);
          return true;
        }
        continue;
      }
      Entry entry = level.page.next();
      if (recursive && !flat && entry.kind() == Entry.Kind.FOLDER && !isFenced(entry)) {
        levels.push(new Level(entry.location(), true, Share.ALL));
      } else {
        action.accept(entry);
        return true;
      }
    }
    return false;
  }

  private boolean isFenced(Entry folder) {
    return fence != null && fence.name().test(folder.location().name());
  }

  /** Returns what stands for the rest of the folder, if that is not to be listed. */
  private @Nullable Entry turnPage(Level level) {
    Location folder = level.reader.folder();
    if (level.reader.isComplete()) {
      levels.pop();
      return null;
    }
    try {
      return level.read() ? null : Entry.folder(folder, 0);
    } catch (FileFault e) {
      return Entry.problem(folder, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private boolean exists(Location location) throws IOException {
    return retries.call(Purpose.LIST, location, () -> retries.store().stat(location)).isPresent();
  }

  /** One folder's listing. */
  private final class Level {
    final FolderReader reader;
    final @Nullable FlatFence flatFence;
    Iterator<Entry> page = Collections.emptyIterator();
    boolean mayBeMarked;

    Level(Location folder, boolean mayBeMarked, Share share) {
      this.reader =
          new FolderReader(retries, folder, () -> retries.store().list(folder, flat, skip, share));
      this.flatFence =
          flat && fence != null ? new FlatFence(fence, folder, FolderWalk.this::exists) : null;
      this.mayBeMarked = mayBeMarked;
    }

    /** Reads a page, or returns false if the folder turns out to hold the fence's marker. */
    boolean read() throws IOException {
      List<Entry> entries = reader.nextPage(flatFence != null ? FLAT_PAGE : PAGE);
      if (flatFence != null) {
        entries = flatFence.apply(entries, reader.isComplete());
        page = entries.iterator();
        return !flatFence.hasClosedTop();
      }
      if (fence != null) {
        Location marker = reader.folder().resolve(fence.marker());
        boolean seen = entries.removeIf(entry -> entry.location().path().equals(marker.path()));
        if (mayBeMarked && (seen || (!reader.isComplete() && exists(marker)))) {
          return false;
        }
        mayBeMarked = false;
      }
      page = entries.iterator();
      return true;
    }
  }
}
