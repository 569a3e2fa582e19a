package io.mipmill.job.storage;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Local disk through java.nio. Hadoop's local file system forks a process per file, leaves checksum
 * files and drops names that the locale cannot spell.
 */
final class LocalStore implements Store {
  private static final int LONGEST_NAME = 255;
  private static final int MOST_LINKS = 8;

  // Looked up once a run, not once a folder.
  private final Map<Location, Path> realSkips = new ConcurrentHashMap<>();

  @Override
  public boolean isObjectStore() {
    return false;
  }

  @Override
  public boolean listsFlat() {
    return false;
  }

  @Override
  public boolean setsHeaders() {
    return false;
  }

  @Override
  public Location resolveLinks(Location location) throws IOException {
    return resolveLinks(location, MOST_LINKS);
  }

  private static Location resolveLinks(Location location, int linksLeft) throws IOException {
    if (location.isTop()) {
      return location;
    }
    if (isPossible(location)) {
      Path path = LocalNames.toPath(location);
      if (Files.exists(path)) {
        return LocalNames.toLocation(path.toRealPath());
      }
      // A link to a place that does not exist yet leads there once it does.
      if (linksLeft > 0 && Files.isSymbolicLink(path)) {
        Path target = path.resolveSibling(Files.readSymbolicLink(path));
        return resolveLinks(LocalNames.toLocation(target), linksLeft - 1);
      }
    }
    Location parent = resolveLinks(location.parent(), linksLeft);
    return switch (location.name()) {
      case "." -> parent;
      case ".." -> parent.parent();
      default -> parent.resolve(location.name());
    };
  }

  @Override
  public Optional<Entry> stat(Location location) throws IOException {
    if (!isPossible(location)) {
      return Optional.empty();
    }
    Path path = LocalNames.toPath(location);
    try {
      return Optional.of(describe(location, attributes(path)));
    } catch (AccessDeniedException e) {
      throw e;
    } catch (FileSystemException e) {
      if (Files.isSymbolicLink(path)) {
        return Optional.of(brokenLink(location, e));
      }
      if (e instanceof NoSuchFileException
          || !Files.isDirectory(LocalNames.toPath(location.parent()))) {
        return Optional.empty();
      }
      throw e;
    }
  }

  @Override
  @SuppressWarnings("StreamResourceLeak") // The cursor closes it.
  public Cursor list(Location folder, boolean flat, @Nullable Location skip, Share share)
      throws IOException {
    Path skipped = skip == null ? null : realPathOf(skip);
    DirectoryStream<Path> stream = Files.newDirectoryStream(LocalNames.toPath(folder));
    Iterator<Path> children = stream.iterator();
    return new Cursor() {
      @Override
      public @Nullable Entry next() throws IOException {
        try {
          while (children.hasNext()) {
            Path child = children.next();
            Location location = LocalNames.toLocation(child);
            Entry entry = share.has(location) ? child(child, location, skipped) : null;
            if (entry != null) {
              return entry;
            }
          }
          return null;
        } catch (DirectoryIteratorException e) {
          throw e.getCause();
        }
      }

      @Override
      public void close() throws IOException {
        stream.close();
      }
    };
  }

  private Path realPathOf(Location skip) throws IOException {
    Path real = realSkips.get(skip);
    if (real == null) {
      real = LocalNames.toPath(resolveLinks(skip));
      realSkips.put(skip, real);
    }
    return real;
  }

  /** Null for a child that has just been deleted, or that is the skipped folder. */
  private static @Nullable Entry child(Path path, Location location, @Nullable Path skipped)
      throws IOException {
    BasicFileAttributes own;
    try {
      own = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
    } catch (NoSuchFileException e) {
      return null;
    } catch (IOException e) {
      return Entry.problem(location, "Cannot examine " + location + ": " + Causes.describe(e));
    }
    if (!own.isSymbolicLink()) {
      boolean isSkipped =
          own.isDirectory()
              && skipped != null
              && path.getFileName().equals(skipped.getFileName())
              && realPathIfPresent(path).equals(skipped);
      return isSkipped ? null : describe(location, own);
    }
    try {
      Path target = path.toRealPath();
      if (skipped != null && target.startsWith(skipped)) {
        return new Entry(location, Entry.Kind.SKIPPED_LINK, 0, 0, "", "");
      }
      BasicFileAttributes linked = attributes(target);
      return linked.isDirectory() && leadsBack(path, target)
          ? Entry.problem(location, location + " is a symbolic link loop: it leads to its parent")
          : describe(location, linked);
    } catch (IOException e) {
      return brokenLink(location, e);
    }
  }

  /** Judged from the path alone, so that any executor can list any folder. */
  private static boolean leadsBack(Path link, Path target) throws IOException {
    for (Path above = link.getParent(); above != null; above = above.getParent()) {
      if (above.toRealPath().startsWith(target)) {
        return true;
      }
    }
    return false;
  }

  private static Entry brokenLink(Location link, IOException cause) {
    return Entry.problem(
        link, "Cannot follow the symbolic link " + link + ": " + Causes.describe(cause));
  }

  private static Entry describe(Location location, BasicFileAttributes attributes) {
    long modified = attributes.lastModifiedTime().toMillis();
    if (attributes.isRegularFile()) {
      return Entry.file(location, attributes.size(), modified, "");
    }
    return attributes.isDirectory()
        ? Entry.folder(location, modified)
        : Entry.problem(location, location + " is a pipe, socket or device, not a regular file");
  }

  @Override
  public Reader open(Entry file, Access access) throws IOException {
    FileChannel channel = FileChannel.open(LocalNames.toPath(file.location()));
    return new Reader() {
      @Override
      public int read(long position, byte[] into, int offset, int length) throws IOException {
        return channel.read(ByteBuffer.wrap(into, offset, length), position);
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }

  @Override
  public void write(Location file, Location staging, Content content) throws IOException {
    requirePossible(file);
    new LocalWrite(file, content, true).through(staging);
  }

  @Override
  public void writeNew(Location file, Location staging, Content content) throws IOException {
    requirePossible(file);
    new LocalWrite(file, content, false).through(staging);
  }

  private static void requirePossible(Location file) throws FileFault {
    if (!isPossible(file)) {
      throw Causes.badName(file, "a name may have at most " + LONGEST_NAME + " bytes, and no NUL");
    }
  }

  @Override
  public void delete(Location location, boolean recursive) throws IOException {
    if (isPossible(location)) {
      delete(LocalNames.toPath(location), recursive);
    }
  }

  private static void delete(Path path, boolean recursive) throws IOException {
    if (recursive && Files.isDirectory(path, NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
        for (Path child : children) {
          delete(child, true);
        }
      }
      // Another run may have put a file here since; it is that run's to remove.
      removeEmptyFolder(path);
    } else {
      Files.deleteIfExists(path);
    }
  }

  @Override
  public boolean deleteIfEmpty(Location folder) throws IOException {
    Path path = LocalNames.toPath(folder);
    return Files.isDirectory(path, NOFOLLOW_LINKS) && removeEmptyFolder(path);
  }

  private static boolean removeEmptyFolder(Path folder) throws IOException {
    try {
      return Files.deleteIfExists(folder);
    } catch (DirectoryNotEmptyException e) {
      return false;
    }
  }

  @Override
  public Trouble classify(Exception thrown) {
    if (thrown instanceof NoSuchFileException) {
      return Trouble.MISSING;
    }
    return thrown instanceof AccessDeniedException ? Trouble.DENIED : Trouble.DAMAGED;
  }

  private static boolean isPossible(Location location) {
    int length = 0;
    for (byte b : LocalNames.bytes(location.path())) {
      length = b == '/' ? 0 : length + 1;
      if (b == 0 || length > LONGEST_NAME) {
        return false;
      }
    }
    return true;
  }

  private static BasicFileAttributes attributes(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class);
  }

  static Path realPathIfPresent(Path path) throws IOException {
    return Files.exists(path) ? path.toRealPath() : path;
  }
}
