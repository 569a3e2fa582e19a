package io.mipmill.job.simulation;

import io.mipmill.job.simulation.Contents.Node;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** Real folders and atomic renames. A file is there, and empty, from the moment it is opened. */
final class HdfsLike extends SimulatedFileSystem {
  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    byte[] lease = new byte[0];
    client()
        .prepare(
            (before, now) -> {
              requireFree(before, path, overwrite);
              return withFolder(before, path.getParent(), now).with(key(path), lease, now);
            });
    return upload(
        path,
        (before, bytes, now) -> {
          if (require(before, path).bytes() != lease) {
            throw new FileNotFoundException("No lease on " + path);
          }
          return before.with(key(path), bytes, now);
        });
  }

  @Override
  public boolean mkdirs(Path folder, FsPermission permission) throws IOException {
    client().prepare((before, now) -> withFolder(before, folder, now));
    return true;
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    try {
      Path target = isFolder(client().read(), key(to)) ? new Path(to, from.getName()) : to;
      rename(from, target, Options.Rename.NONE);
      return true;
    } catch (FileNotFoundException | FileAlreadyExistsException refused) {
      return false;
    }
  }

  @Override
  @SuppressWarnings("deprecation") // Hadoop's only way to rename over a file.
  protected void rename(Path from, Path to, Options.Rename... options) throws IOException {
    boolean overwrite = List.of(options).contains(Options.Rename.OVERWRITE);
    client().send("rename", key(to), (before, now) -> moved(before, from, to, overwrite));
  }

  private Contents moved(Contents before, Path from, Path to, boolean overwrite)
      throws IOException {
    Node top = before.get(key(from));
    if (top == null || !isFolder(before, key(to.getParent()))) {
      throw new FileNotFoundException(from + " or the folder of " + to);
    }
    requireFree(before, to, overwrite);
    Contents after = before.without(key(from)).with(key(to), top);
    for (Map.Entry<String, Node> inside : before.below(key(from)).entrySet()) {
      after =
          after.with(key(to) + inside.getKey().substring(key(from).length()), inside.getValue());
    }
    return after;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (!isFolder(client().read(), key(path))) {
      return deleteFile("delete", path);
    }
    SharedStore.Change removal =
        (before, now) -> {
          if (!recursive && !before.below(key(path)).isEmpty()) {
            throw new PathIsNotEmptyDirectoryException(path.toString());
          }
          return before.without(key(path));
        };
    client().send("rmdir", key(path), removal);
    return true;
  }
}
