package io.mipmill.job.simulation;

import io.mipmill.job.simulation.Contents.Node;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Abortable;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.Progressable;

/** What the simulated stores have in common. Each change goes through a run's {@link Client}. */
abstract class SimulatedFileSystem extends FileSystem {
  private URI uri;
  private int slot;

  @Override
  public void initialize(URI name, Configuration configuration) throws IOException {
    super.initialize(name, configuration);
    setConf(configuration);
    uri = URI.create(name.getScheme() + "://" + name.getAuthority());
    slot = Integer.parseInt(configuration.get(Client.SLOT));
  }

  Client client() {
    return Client.in(slot);
  }

  static String key(Path path) {
    return path.toUri().getPath();
  }

  boolean isFolder(Contents contents, String key) {
    Node node = contents.get(key);
    return node == null ? key.equals("/") || !contents.below(key).isEmpty() : node.isFolder();
  }

  FileStatus describe(Path path, Node file) {
    return new FileStatus(file.bytes().length, false, 1, 1 << 27, file.modified(), path);
  }

  private FileStatus describe(Contents contents, Path path) throws FileNotFoundException {
    Node file = contents.file(key(path));
    if (file != null) {
      return describe(makeQualified(path), file);
    }
    if (!isFolder(contents, key(path))) {
      throw new FileNotFoundException(path.toString());
    }
    return new FileStatus(0, true, 0, 0, 0, makeQualified(path));
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    return describe(client().read(), path);
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    Contents contents = client().read();
    FileStatus own = describe(contents, folder);
    if (own.isFile()) {
      return new FileStatus[] {own};
    }
    if (key(folder).equals(Sources.INPUT)) {
      // It changes nothing, but pruning trusts its answer, however old that has become.
      client().send("list", key(folder), (before, now) -> before);
    }
    int start = folder.isRoot() ? 1 : key(folder).length() + 1;
    Set<String> names = new TreeSet<>();
    contents.below(key(folder)).keySet().forEach(k -> names.add(k.substring(start).split("/")[0]));
    List<FileStatus> children = new ArrayList<>();
    for (String name : names) {
      Path child = new Path(folder, name);
      if (contents.file(key(child)) != null || isFolder(contents, key(child))) {
        children.add(describe(contents, child));
      }
    }
    return children.toArray(FileStatus[]::new);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return new FSDataInputStream(new Download(require(client().read(), path).bytes()));
  }

  static Node require(Contents contents, Path path) throws FileNotFoundException {
    Node file = contents.file(key(path));
    if (file == null) {
      throw new FileNotFoundException(path.toString());
    }
    return file;
  }

  void requireFree(Contents contents, Path path, boolean overwrite) throws IOException {
    if (isFolder(contents, key(path)) || (!overwrite && contents.file(key(path)) != null)) {
      throw new FileAlreadyExistsException(path.toString());
    }
  }

  static Contents withFolder(Contents contents, Path folder, long now) throws IOException {
    if (folder.isRoot()) {
      return contents;
    }
    if (contents.file(key(folder)) != null) {
      throw new ParentNotDirectoryException(folder.toString());
    }
    Contents parents = withFolder(contents, folder.getParent(), now);
    return parents.get(key(folder)) == null
        ? parents.with(key(folder), new Node(new byte[0], now, true))
        : parents;
  }

  /** Deletes a file, also one that appears only while the request is under way. */
  boolean deleteFile(String verb, Path path) throws IOException {
    boolean existed = client().read().file(key(path)) != null;
    client()
        .send(
            verb,
            key(path),
            (before, now) -> before.file(key(path)) == null ? before : before.without(key(path)));
    return existed;
  }

  @Override
  public FSDataOutputStream append(Path path, int bufferSize, Progressable progress) {
    throw new UnsupportedOperationException("append");
  }

  @Override
  public URI getUri() {
    return uri;
  }

  @Override
  public String getScheme() {
    return uri.getScheme();
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path(uri + "/");
  }

  @Override
  public void setWorkingDirectory(Path folder) {
    throw new UnsupportedOperationException("setWorkingDirectory");
  }

  /** A stream whose bytes reach the store in one request, when it is closed. */
  FSDataOutputStream upload(Path path, Completion completion) throws IOException {
    return new FSDataOutputStream(new Upload(client(), key(path), completion), null);
  }

  /** What closing a stream does to the store. */
  interface Completion {
    Contents apply(Contents before, byte[] bytes, long now) throws IOException;
  }

  private static final class Upload extends ByteArrayOutputStream implements Abortable {
    private final Client client;
    private final String key;
    private final Completion completion;
    private boolean ended;

    Upload(Client client, String key, Completion completion) {
      this.client = client;
      this.key = key;
      this.completion = completion;
    }

    @Override
    public void close() throws IOException {
      if (!ended) {
        ended = true;
        byte[] bytes = toByteArray();
        client.send("write", key, (before, now) -> completion.apply(before, bytes, now));
      }
    }

    @Override
    public AbortableResult abort() {
      boolean wasEnded = ended;
      ended = true;
      return new Aborted(wasEnded, null);
    }
  }

  private record Aborted(boolean alreadyClosed, IOException anyCleanupException)
      implements Abortable.AbortableResult {}

  private static final class Download extends FSInputStream {
    private final byte[] bytes;
    private int position;

    Download(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public int read() {
      return position < bytes.length ? bytes[position++] & 0xFF : -1;
    }

    @Override
    public void seek(long target) throws EOFException {
      if (target < 0 || target > bytes.length) {
        throw new EOFException("Cannot seek to " + target);
      }
      position = (int) target;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public boolean seekToNewSource(long target) {
      return false;
    }
  }
}
