package io.mipmill.job.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.functional.FutureIO;
import org.jspecify.annotations.Nullable;

/** HDFS, S3A and any other Hadoop file system. */
final class HadoopStore implements Store {
  private static final int LONGEST_S3_KEY = 1024;
  private static final int RANDOM_READ_AHEAD = 4 << 20;

  // Hadoop's own cache ignores settings: it would hand us the caller's client, or the caller ours.
  // Hadoop closes these when the JVM exits.
  private static final Map<Client, FileSystem> CLIENTS = new ConcurrentHashMap<>();

  private record Client(String root, UserGroupInformation user, Map<String, String> settings) {}

  private final Location top;
  private final Map<String, String> settings;
  private volatile @Nullable FileSystem connected;

  HadoopStore(String root, Map<String, String> settings) {
    this.top = new Location(root, "/");
    this.settings = settings;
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
          fileSystem = FileSystem.newInstance(top.hadoopPath().toUri(), configuration(settings));
          CLIENTS.put(client, fileSystem);
        }
      }
      connected = fileSystem;
    }
    return fileSystem;
  }

  @Override
  public boolean isObjectStore() {
    return top.scheme().equals("s3a")
        || settings.getOrDefault("fs." + top.scheme() + ".impl", "").endsWith(".S3AFileSystem");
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
  public Cursor list(Location folder, boolean flat, @Nullable Location skip) throws IOException {
    RemoteIterator<? extends FileStatus> statuses =
        flat
            ? fileSystem().listFiles(folder.hadoopPath(), true)
            : fileSystem().listStatusIterator(folder.hadoopPath());
    return () -> {
      while (statuses.hasNext()) {
        FileStatus status = statuses.next();
        var location = new Location(top.root(), status.getPath().toUri().getPath());
        if (!folder.contains(location)) {
          return Entry.problem(
              folder.resolve(location.name()),
              "A key below " + folder + " has '..' in it, which Hadoop reads as " + location);
        }
        if (skip == null || !skip.contains(location)) {
          return describe(location, status);
        }
      }
      return null;
    };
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
    FSDataInputStream in = openStream(file, access);
    return new Reader() {
      @Override
      public int read(long position, byte[] into, int offset, int length) throws IOException {
        if (in.getPos() != position) {
          in.seek(position);
        }
        return in.read(into, offset, length);
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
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
    Optional<String> refusal = refusal(file);
    if (refusal.isPresent()) {
      throw Causes.badName(file, refusal.get());
    }
    if (isObjectStore()) {
      upload(file, content);
    } else {
      stage(file, Store.temporaryIn(staging).hadoopPath(), content);
    }
  }

  /** Why the store cannot hold a file of this name. */
  private Optional<String> refusal(Location file) throws IOException {
    if (isObjectStore() && file.path().getBytes(UTF_8).length - 1 > LONGEST_S3_KEY) {
      return Optional.of("an S3 key may have at most " + LONGEST_S3_KEY + " bytes");
    }
    if (file.path().contains(":") && fileSystem() instanceof DistributedFileSystem) {
      return Optional.of("HDFS allows no colon in a name");
    }
    return Optional.empty();
  }

  /** An object appears only when its upload completes. */
  private void upload(Location file, Content content) throws IOException {
    FSDataOutputStreamBuilder<?, ?> builder = fileSystem().createFile(file.hadoopPath());
    // This spares the LIST that would check for a folder of the same name.
    builder.opt("fs.s3a.create.performance", "true");
    FSDataOutputStream out = builder.recursive().overwrite(true).build();
    try {
      content.writeTo(out);
    } catch (IOException | RuntimeException e) {
      // Closing would publish the part that was written.
      Cleanup.attempt(out::abort);
      throw e;
    }
    out.close();
  }

  private void stage(Location file, Path temporary, Content content) throws IOException {
    FileSystem fileSystem = fileSystem();
    FSDataOutputStream out = fileSystem.create(temporary, false);
    try {
      try (out) {
        content.writeTo(out);
      }
      rename(temporary, file);
    } catch (IOException | RuntimeException e) {
      Cleanup.attempt(() -> fileSystem.delete(temporary, false));
      throw e;
    }
  }

  /** Tells a fault of this one name from a fault of the store. */
  private void rename(Path temporary, Location file) throws IOException {
    try {
      replace(temporary, file);
    } catch (ParentNotDirectoryException | FileAlreadyExistsException e) {
      throw Causes.badName(file, Causes.describe(e));
    } catch (IOException e) {
      // HDFS has no exception type that reaches the client for these two.
      if (String.valueOf(e.getMessage()).contains("path component name limit")) {
        throw Causes.badName(file, Causes.describe(e));
      }
      throw isFolder(file) ? Causes.badName(file, "a folder has that name") : e;
    }
  }

  private void replace(Path temporary, Location file) throws IOException {
    FileSystem fileSystem = fileSystem();
    Path target = file.hadoopPath();
    fileSystem.mkdirs(file.parent().hadoopPath());
    if (fileSystem instanceof DistributedFileSystem hdfs) {
      hdfs.rename(temporary, target, Options.Rename.OVERWRITE);
      return;
    }
    // Others cannot rename over a file: a reader may find none for a moment, but never half of one.
    if (isFolder(file)) {
      throw new FileAlreadyExistsException("a folder has that name");
    }
    fileSystem.delete(target, false);
    if (!fileSystem.rename(temporary, target)) {
      throw new IOException("the store refused to rename " + temporary);
    }
  }

  @Override
  public void delete(Location location, boolean recursive) throws IOException {
    if (refusal(location).isPresent()) {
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
    } catch (PathIsNotEmptyDirectoryException e) {
      return false;
    }
  }

  private Optional<BulkDelete> bulkDelete() {
    return isObjectStore() ? BulkDelete.AVAILABLE : Optional.empty();
  }

  private boolean isFolder(Location location) throws IOException {
    return stat(location).filter(entry -> entry.kind() == Entry.Kind.FOLDER).isPresent();
  }

  @Override
  public Trouble classify(Exception thrown) {
    return HadoopTroubles.classify(thrown);
  }
}
