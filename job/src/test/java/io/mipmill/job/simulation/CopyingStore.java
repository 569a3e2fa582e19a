package io.mipmill.job.simulation;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * An object store behind a connector that poses as a file system. Each check is a request of its
 * own, a rename is a copy and a delete, and a folder is deleted object by object.
 */
class CopyingStore extends SimulatedFileSystem {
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
    requireFree(client().read(), path, overwrite);
    return upload(path, (before, bytes, now) -> before.with(key(path), bytes, now));
  }

  @Override
  public boolean mkdirs(Path folder, FsPermission permission) throws IOException {
    client().prepare((before, now) -> withFolder(before, folder, now));
    return true;
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    Contents seen = client().read();
    if (isFolder(seen, key(from)) || isFolder(seen, key(to))) {
      throw new UnsupportedOperationException("Only files are renamed here: " + from);
    }
    if (seen.file(key(from)) == null || seen.file(key(to)) != null) {
      return false;
    }
    client()
        .send(
            "copy",
            key(to),
            (before, now) -> before.with(key(to), require(before, from).bytes(), now));
    deleteFile("unlink", from);
    return true;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    Contents seen = client().read();
    if (!isFolder(seen, key(path))) {
      return deleteFile("delete", path);
    }
    if (!recursive && !seen.filesBelow(key(path)).isEmpty()) {
      throw new PathIsNotEmptyDirectoryException(path.toString());
    }
    for (String file : seen.filesBelow(key(path))) {
      deleteFile("delete", new Path(file));
    }
    // What has appeared since the listing stays.
    client()
        .prepare(
            (before, now) ->
                before.filesBelow(key(path)).isEmpty() ? before.without(key(path)) : before);
    return true;
  }
}
