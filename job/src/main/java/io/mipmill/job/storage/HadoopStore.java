package io.mipmill.job.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.functional.FutureIO;
import org.jspecify.annotations.Nullable;

/** HDFS, S3A and any other Hadoop file system. */
final class HadoopStore implements Store {
  private static final String S3A = "org.apache.hadoop.fs.s3a.S3AFileSystem";
  private static final int LONGEST_KEY = 1024;
  private static final int RANDOM_READ_AHEAD = 4 << 20;

  // Hadoop's own cache ignores settings: it would hand us the caller's client, or the caller ours.
  // Hadoop closes these when the JVM exits.
  private static final Map<Client, FileSystem> CLIENTS = new ConcurrentHashMap<>();

  private record Client(String root, UserGroupInformation user, Map<String, String> settings) {}

  private final Location top;
  private final Map<String, String> settings;
  private volatile @Nullable StoreKind kind;
  private volatile @Nullable FileSystem connected;
  private volatile Optional<PlainS3> plain = Optional.empty();

  HadoopStore(String root, Map<String, String> settings) {
    this.top = new Location(root, "/");
    this.settings = settings;
    this.kind = StoreKind.byName(top, settings).orElse(null);
  }

  static Configuration configuration(Map<String, String> settings) {
    var configuration = new Configuration(false);
    settings.forEach(configuration::set);
    return configuration;
  }

  private FileSystem fileSystem() throws IOException {
    FileSystem fileSystem = connected;
    if (fileSystem == null) {
      var client = new Client(top.root(), UserGroupInformation.getCurrentUser(), settings);
      synchronized (CLIENTS) {
        fileSystem = CLIENTS.get(client);
        if (fileSystem == null) {
          fileSystem = connect();
          CLIENTS.put(client, fileSystem);
        }
      }
      if (kind == null) {
        kind = StoreKind.of(fileSystem, top);
      }
      if (setsHeaders()) {
        plain = PlainS3.beside(fileSystem);
      }
      connected = fileSystem;
    }
    return fileSystem;
  }

  private Optional<PlainS3> plain() throws IOException {
    fileSystem();
    return plain;
  }

  private FileSystem connect() throws IOException {
    Configuration configuration = configuration(settings);
    if (setsHeaders()) {
      configuration.setClassLoader(HadoopStore.class.getClassLoader());
      configuration.set("fs." + top.scheme() + ".impl", ServingS3A.class.getName());
    }
    return FileSystem.newInstance(top.hadoopPath().toUri(), configuration);
  }

  /** Whether the connector is Hadoop's own S3A, and {@link ServingS3A} can stand in for it. */
  @Override
  public boolean setsHeaders() {
    String standard = top.scheme().equals("s3a") ? S3A : "";
    if (!settings.getOrDefault("fs." + top.scheme() + ".impl", standard).strip().equals(S3A)) {
      return false;
    }
    try {
      Class.forName(S3A, false, HadoopStore.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException notBesideUs) {
      return false;
    }
  }

  /** If the store cannot be reached, the operation that follows will say so. */
  private StoreKind kind() {
    if (kind == null) {
      Cleanup.attempt(this::fileSystem);
    }
    return Objects.requireNonNullElse(kind, StoreKind.FOLDERS);
  }

  @Override
  public boolean isObjectStore() {
    return kind() != StoreKind.FOLDERS;
  }

  @Override
  public boolean listsFlat() {
    return kind() == StoreKind.OBJECTS;
  }

  @Override
  public Location resolveLinks(Location location) throws IOException {
    if (isObjectStore()) {
      return location;
    }
    for (Location known = location; !known.isTop(); known = known.parent()) {
      if (refusal(known).isEmpty() && fileSystem().exists(known.hadoopPath())) {
        return behindLinks(known).resolve(known.relativize(location));
      }
    }
    return behindLinks(top).resolve(top.relativize(location));
  }

  private Location behindLinks(Location existing) throws IOException {
    Path resolved = fileSystem().resolvePath(existing.hadoopPath());
    return resolved.toUri().getScheme() == null ? existing : Location.of(resolved);
  }

  @Override
  public Optional<Entry> stat(Location location) throws IOException {
    try {
      return refusal(location).isPresent()
          ? Optional.empty()
          : Optional.of(describe(location, fileSystem().getFileStatus(location.hadoopPath())));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public Cursor list(Location folder, boolean flat, @Nullable Location skip, Share share)
      throws IOException {
    if (folder.isOddKey()) {
      throw new FileFault("Hadoop cannot list the keys that start with " + folder + "/", false);
    }
    RemoteIterator<? extends FileStatus> statuses =
        flat
            ? fileSystem().listFiles(folder.hadoopPath(), true)
            : fileSystem().listStatusIterator(asFolder(folder));
    return () -> {
      while (statuses.hasNext()) {
        FileStatus status = statuses.next();
        var location = new Location(top.root(), status.getPath().toUri().getPath());
        if (!folder.contains(location)) {
          return Entry.problem(
              folder.resolve(location.name()),
              "A key below " + folder + " has '..' in it, which Hadoop reads as " + location);
        }
        if (OddKeys.leadsUp(location.path()) && status.isFile()) {
          return Entry.problem(location, "The key of " + location + " has '..' in it. Rename it");
        }
        if (location.equals(folder)) {
          // S3A answers with an object of the folder's name only if there is no key below it.
          if (listsFlat() && status.isFile()) {
            continue;
          }
          return Entry.problem(folder, hiddenBy(folder, status));
        }
        if (share.has(location) && (skip == null || !skip.contains(location))) {
          return describe(location, status);
        }
      }
      return null;
    };
  }

  /** Without the slash, the GCS connector would answer with an object of the folder's name. */
  private static Path asFolder(Location folder) {
    Path path = folder.hadoopPath();
    boolean needsSlash = folder.scheme().equals("gs") && !folder.isTop();
    return needsSlash ? new Path(URI.create(path.toUri() + "/")) : path;
  }

  private static String hiddenBy(Location folder, FileStatus status) {
    return status.isFile()
        ? "Cannot list " + folder + ": a file has that name"
        : "Keys that start with " + folder + "// cannot be read by Hadoop. Rename them";
  }

  private static Entry describe(Location location, FileStatus status) {
    if (status.isDirectory()) {
      return Entry.folder(location, status.getModificationTime());
    }
    String etag = status instanceof EtagSource source ? source.getEtag() : null;
    return Entry.file(
        location,
        status.getLen(),
        status.getModificationTime(),
        Objects.requireNonNullElse(etag, "").replace("\"", ""));
  }

  @Override
  public Reader open(Entry file, Access access) throws IOException {
    return new HadoopReader(file, access, plain(), () -> openStream(file, access));
  }

  private FSDataInputStream openStream(Entry file, Access access) throws IOException {
    Path path = file.location().hadoopPath();
    if (!isObjectStore()) {
      return fileSystem().open(path);
    }
    // With the length given, S3A needs no HEAD. Hadoop 3.3.4 knows only the older policy key.
    String policy = access == Access.WHOLE ? "sequential" : "random";
    var builder =
        fileSystem()
            .openFile(path)
            .opt("fs.option.openfile.length", Long.toString(file.length()))
            .opt("fs.option.openfile.read.policy", policy)
            .opt("fs.s3a.experimental.input.fadvise", policy);
    if (access == Access.RANDOM) {
      builder = builder.opt("fs.s3a.readahead.range", Integer.toString(RANDOM_READ_AHEAD));
    }
    return FutureIO.awaitFuture(builder.build());
  }

  @Override
  public void write(Location file, Location staging, Content content) throws IOException {
    requirePossible(file);
    if (content instanceof InMemory small
        && plain().filter(s3 -> s3.put(file, small.bytes())).isPresent()) {
      return;
    }
    if (isObjectStore()) {
      new Upload(fileSystem(), file.hadoopPath(), content).replacing();
    } else {
      staged(file, staging, content).replacing();
    }
  }

  @Override
  public void writeNew(Location file, Location staging, Content content) throws IOException {
    requirePossible(file);
    if (isObjectStore()) {
      new Upload(fileSystem(), file.hadoopPath(), content).ifAbsent();
    } else {
      staged(file, staging, content).ifAbsent();
    }
  }

  private StagedWrite staged(Location file, Location staging, Content content) throws IOException {
    return new StagedWrite(fileSystem(), file, Store.temporaryIn(staging).hadoopPath(), content);
  }

  private void requirePossible(Location file) throws IOException {
    Optional<String> refusal = refusal(file);
    if (refusal.isPresent()) {
      throw Causes.badName(file, refusal.get());
    }
  }

  /** Why the store cannot hold a file of this name. */
  private Optional<String> refusal(Location file) throws IOException {
    if (isObjectStore() && file.path().getBytes(UTF_8).length - 1 > LONGEST_KEY) {
      return Optional.of("a key may have at most " + LONGEST_KEY + " bytes");
    }
    if (file.path().contains(":") && fileSystem() instanceof DistributedFileSystem) {
      return Optional.of("HDFS allows no colon in a name");
    }
    return Optional.empty();
  }

  @Override
  public void delete(Location location, boolean recursive) throws IOException {
    if (refusal(location).isPresent()) {
      return;
    }
    if (!recursive && plain().filter(s3 -> s3.delete(location)).isPresent()) {
      return;
    }
    Optional<BulkDelete> bulk = bulkDelete();
    if (bulk.isEmpty()) {
      fileSystem().delete(location.hadoopPath(), recursive);
    } else if (recursive) {
      bulk.get().allBelow(fileSystem(), location.hadoopPath());
    } else {
      bulk.get().object(fileSystem(), location.hadoopPath());
    }
  }

  @Override
  public boolean deleteIfEmpty(Location folder) throws IOException {
    try {
      // After a bulk delete, a folder has gone with its last object.
      return bulkDelete().isEmpty()
          && isFolder(folder)
          && fileSystem().delete(folder.hadoopPath(), false);
    } catch (IOException e) {
      // Each connector has its own way to say that the folder is not empty.
      if (e instanceof PathIsNotEmptyDirectoryException || holdsAnything(folder)) {
        return false;
      }
      throw e;
    }
  }

  private boolean holdsAnything(Location folder) throws IOException {
    try {
      return fileSystem().listStatusIterator(folder.hadoopPath()).hasNext();
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  private Optional<BulkDelete> bulkDelete() {
    return listsFlat() ? BulkDelete.AVAILABLE : Optional.empty();
  }

  private boolean isFolder(Location location) throws IOException {
    return stat(location).filter(entry -> entry.kind() == Entry.Kind.FOLDER).isPresent();
  }

  @Override
  public Trouble classify(Exception thrown) {
    return HadoopTroubles.classify(thrown);
  }
}
