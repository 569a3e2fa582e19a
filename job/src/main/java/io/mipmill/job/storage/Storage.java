package io.mipmill.job.storage;

import io.mipmill.job.storage.Retries.Purpose;
import io.mipmill.job.storage.Store.Access;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Lists, reads and writes files on any store. It is made once per run on the driver, travels to the
 * executors and may be shared by threads.
 *
 * <p>Passing faults are retried. What remains is a {@link FileFault}, which costs one file, or a
 * {@link StoreFault}, which should end the job.
 */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;

  private final UUID run;
  private final Map<String, String> settings;
  private final @Nullable Location staging;

  private Storage(UUID run, Map<String, String> settings, @Nullable Location staging) {
    this.run = run;
    this.settings = settings;
    this.staging = staging;
  }

  /** Storage with a copy of these Hadoop settings; the configuration is left as it is. */
  public static Storage of(Configuration hadoop) {
    return new Storage(UUID.randomUUID(), HadoopDefaults.applyTo(hadoop), null);
  }

  /**
   * The same storage with its temporary files in one folder, where a later run can sweep them with
   * {@link #deleteTree}. By default they lie beside their targets.
   */
  public Storage stagingIn(Location folder) {
    return new Storage(run, settings, folder);
  }

  /** The same storage, whose objects get this Cache-Control header outside {@code _mipmill}. */
  public Storage withCacheControl(@Nullable String value) {
    if (value == null) {
      return this;
    }
    var changed = new HashMap<>(settings);
    changed.put(ObjectHeaders.CACHE_CONTROL, value);
    return new Storage(UUID.randomUUID(), changed, staging);
  }

  /** Whether files written there get a Content-Type and a Cache-Control header. */
  public boolean setsHeaders(Location location) {
    return retries(location).store().setsHeaders();
  }

  /** The location of a path or URI as a user wrote it. It need not exist. */
  public Location locate(String text) throws IOException {
    return connections().locator().locate(text);
  }

  /** The same place, reached without symbolic links if it exists on local disk. */
  public Location withoutLinks(Location location) throws IOException {
    return location.isLocal()
        ? LocalNames.toLocation(LocalStore.realPathIfPresent(LocalNames.toPath(location)))
        : location;
  }

  /**
   * One spelling for one place, which need not exist. It is only for comparing: it may be no
   * location that this cluster can open. Two mounts of one disk still differ.
   */
  public Location canonical(Location location) throws IOException {
    Location resolved = resolveLinks(location);
    if (resolved.isLocal() && !location.isLocal()) {
      resolved = resolveLinks(resolved);
    }
    return new StoreNames(settings).canonical(resolved);
  }

  private Location resolveLinks(Location location) throws IOException {
    Retries retries = retries(location);
    try {
      return retries.call(Purpose.LIST, location, () -> retries.store().resolveLinks(location));
    } catch (FileFault closedToUs) {
      return location.isTop() ? location : resolveLinks(location.parent()).resolve(location.name());
    }
  }

  /** Whether {@link #descendants} is one listing, while each folder would cost a request. */
  public boolean listsFlat(Location location) {
    return retries(location).store().listsFlat();
  }

  /** Whether folders are only prefixes of keys, and each jump in a file costs a request. */
  public boolean isObjectStore(Location location) {
    return retries(location).store().isObjectStore();
  }

  /** What is at the location, following links. */
  public Optional<Entry> stat(Location location) throws IOException {
    Retries retries = retries(location);
    return retries.call(Purpose.LIST, location, () -> retries.store().stat(location));
  }

  /** As {@link #children(Location, Location)}, with nothing left out. */
  public Stream<Entry> children(Location folder) {
    return children(folder, null);
  }

  /**
   * Lists one level lazily; close the stream. A missing folder is empty, and one that cannot be
   * listed gives a problem entry. A store fault arrives inside an {@code UncheckedIOException}.
   *
   * @param skip a folder to leave out, unless it holds this one. Links into it are not followed
   */
  public Stream<Entry> children(Location folder, @Nullable Location skip) {
    return FolderWalk.children(retries(folder), folder, toSkip(folder, skip));
  }

  /** Like {@link #children(Location, Location)}, but every file and problem at any depth. */
  public Stream<Entry> descendants(Location folder, @Nullable Location skip) {
    return descendants(folder, skip, null, Share.ALL);
  }

  /**
   * The same, with one folder entry in place of all that lies in a folder behind the fence.
   *
   * @param share which of the entries directly in the folder to take, each with all below it
   */
  public Stream<Entry> descendants(
      Location folder, @Nullable Location skip, @Nullable Fence fence, Share share) {
    return FolderWalk.descendants(retries(folder), folder, toSkip(folder, skip), fence, share);
  }

  /** The whole file, in one request. */
  public byte[] read(Entry file) throws IOException {
    if (file.length() > Integer.MAX_VALUE - 8) {
      throw new FileFault(file.location() + " is too long to be read in one piece", false);
    }
    return readStart(file, (int) file.length(), Access.WHOLE);
  }

  /** The first bytes of the file, or all if it is shorter. */
  public byte[] head(Entry file, int length) throws IOException {
    return readStart(file, (int) Math.min(length, file.length()), Access.HEAD);
  }

  private byte[] readStart(Entry file, int length, Access access) throws IOException {
    try (var channel = new ReadChannel(retries(file.location()), file, access)) {
      ByteBuffer bytes = ByteBuffer.allocate(length);
      while (bytes.hasRemaining()) {
        channel.read(bytes);
      }
      return bytes.array();
    }
  }

  /** A buffered stream that resumes by itself after a dropped connection. */
  public InputStream open(Entry file) throws IOException {
    var channel = new ReadChannel(retries(file.location()), file, Access.WHOLE);
    return new BufferedInputStream(Channels.newInputStream(channel), 64 << 10);
  }

  /** For reading parts of a file: each jump is a request to an object store. */
  public SeekableByteChannel channel(Entry file) throws IOException {
    return new ReadChannel(retries(file.location()), file, Access.RANDOM);
  }

  /** For reading all of a file in any order: an object is first downloaded, in one request. */
  public SeekableByteChannel spooled(Entry file) throws IOException {
    if (!isObjectStore(file.location())) {
      return channel(file);
    }
    var spool = new Spool();
    try (InputStream in = open(file)) {
      in.transferTo(spool);
      return spool.rewind();
    } catch (IOException e) {
      Cleanup.attempt(spool);
      throw e;
    }
  }

  /**
   * Writes a file and its folders. A reader never sees a part of it, but on a store that cannot
   * rename over a file may for a moment find none.
   */
  public void put(Location file, byte[] bytes) throws IOException {
    write(file, new Store.InMemory(bytes));
  }

  /**
   * Writes a file unless there is one. It appears whole, and where the store allows, only one of
   * several writers succeeds; docs/stores.md says where.
   *
   * @return whether the file has these bytes, which an attempt that seemed to fail may have written
   */
  public boolean putIfAbsent(Location file, byte[] bytes) throws IOException {
    Retries retries = retries(file);
    Store store = retries.store();
    Optional<Entry> other =
        retries.call(
            Purpose.WRITE,
            file,
            () -> {
              // Asked first, since some servers ignore the condition of a write.
              Optional<Entry> found = store.stat(file);
              try {
                if (found.isEmpty()) {
                  store.writeNew(file, stagingFor(file), new Store.InMemory(bytes));
                }
                return found;
              } catch (IOException e) {
                return Optional.of(store.stat(file).orElseThrow(() -> e));
              }
            });
    return other.isEmpty() || holds(other.get(), bytes);
  }

  private boolean holds(Entry file, byte[] bytes) throws IOException {
    return file.kind() == Entry.Kind.FILE
        && file.length() == bytes.length
        && Arrays.equals(read(file), bytes);
  }

  /** Like {@link #put(Location, byte[])}, for what is too long for the heap. */
  public void put(Location file, Spool content) throws IOException {
    write(file, content::copyTo);
  }

  /** Starts a file of any length that appears, like one that is {@link #put}, all at once. */
  public PendingFile create(Location file) throws IOException {
    return new PendingFile(this, file, new Spool());
  }

  private void write(Location file, Store.Content content) throws IOException {
    Retries retries = retries(file);
    retries.run(Purpose.WRITE, file, () -> retries.store().write(file, stagingFor(file), content));
  }

  /** Deletes a file if it is there. */
  public void delete(Location file) throws IOException {
    remove(file, false);
  }

  /** Deletes a folder and all in it, if it is there. Links are removed, not followed. */
  public void deleteTree(Location folder) throws IOException {
    remove(folder, true);
  }

  /** Deletes a folder that holds nothing, and says whether it did. */
  public boolean deleteIfEmpty(Location folder) throws IOException {
    Retries retries = retries(folder);
    return retries.call(Purpose.DELETE, folder, () -> retries.store().deleteIfEmpty(folder));
  }

  private void remove(Location location, boolean recursive) throws IOException {
    Retries retries = retries(location);
    retries.run(Purpose.DELETE, location, () -> retries.store().delete(location, recursive));
  }

  /** The text without URI passwords, signatures and the secrets of the Hadoop settings. */
  public String redact(String text) {
    return connections().secrets().mask(text);
  }

  private Location stagingFor(Location file) {
    Location folder = onSameStore(file, staging);
    return folder == null ? file.parent() : folder;
  }

  private static @Nullable Location toSkip(Location folder, @Nullable Location skip) {
    return skip != null && skip.contains(folder) ? null : onSameStore(folder, skip);
  }

  private static @Nullable Location onSameStore(Location location, @Nullable Location other) {
    return other != null && other.root().equals(location.root()) ? other : null;
  }

  private Retries retries(Location location) {
    return connections().retries(location.root());
  }

  private Connections connections() {
    return Connections.of(run, settings);
  }
}
