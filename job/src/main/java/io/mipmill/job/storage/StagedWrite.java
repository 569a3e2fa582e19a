package io.mipmill.job.storage;

import static org.apache.hadoop.fs.Options.Rename.OVERWRITE;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.viewfs.ViewFileSystem;

/** Writes a file of a Hadoop file system under a temporary name, and renames it. */
record StagedWrite(FileSystem store, Location file, Path temporary, Store.Content content) {
  void replacing() throws IOException {
    stage(this::replace);
  }

  /** Throws if there is a file. Hadoop's plain rename refuses to replace one. */
  void ifAbsent() throws IOException {
    stage(
        () -> {
          // A few file systems would replace it all the same, so look as late as possible.
          if (existing().isPresent()) {
            throw new IOException("it exists");
          }
          if (!store.rename(temporary, file.hadoopPath())) {
            throw new IOException("the store refused to rename " + temporary);
          }
        });
  }

  private void stage(Retries.Step rename) throws IOException {
    FSDataOutputStream out = store.create(temporary, false);
    try {
      try (out) {
        content.writeTo(out);
      }
      publish(rename);
    } catch (IOException | RuntimeException e) {
      Cleanup.attempt(() -> store.delete(temporary, false));
      throw e;
    }
  }

  /** Tells a fault of this one name from a fault of the store. */
  private void publish(Retries.Step rename) throws IOException {
    try {
      store.mkdirs(file.parent().hadoopPath());
      rename.run();
    } catch (ParentNotDirectoryException | FileAlreadyExistsException e) {
      throw Causes.badName(file, Causes.describe(e));
    } catch (IOException e) {
      // HDFS has no exception type that reaches the client for these two.
      if (String.valueOf(e.getMessage()).contains("path component name limit")) {
        throw Causes.badName(file, Causes.describe(e));
      }
      throw existing().filter(FileStatus::isDirectory).isPresent()
          ? Causes.badName(file, "a folder has that name")
          : e;
    }
  }

  /**
   * One step on HDFS. Where a store has no such rename, Hadoop deletes the old file first; the new
   * one is whole by then, so the name is empty for just those two requests.
   */
  private void replace() throws IOException {
    if (store instanceof ViewFileSystem) {
      // ViewFs does not pass that rename on to the store behind the mount point.
      Path from = store.resolvePath(temporary);
      Location folder = Location.of(store.resolvePath(file.parent().hadoopPath()));
      for (FileSystem mounted : store.getChildFileSystems()) {
        String root = Location.of(new Path(mounted.getUri())).root();
        if (root.equals(folder.root()) && root.equals(Location.of(from).root())) {
          FileUtil.rename(mounted, from, folder.resolve(file.name()).hadoopPath(), OVERWRITE);
          return;
        }
      }
    }
    FileUtil.rename(store, temporary, file.hadoopPath(), OVERWRITE);
  }

  private Optional<FileStatus> existing() throws IOException {
    try {
      return Optional.of(store.getFileStatus(file.hadoopPath()));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }
}
