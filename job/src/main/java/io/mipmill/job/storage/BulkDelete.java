package io.mipmill.job.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/**
 * Deletes objects with one request, where {@link FileSystem#delete} takes four and leaves a marker
 * for the emptied folder. Called by reflection, since Hadoop has this only from 3.4.1.
 */
record BulkDelete(Method pageSize, Method delete) {
  /** Empty on an older Hadoop. */
  static final Optional<BulkDelete> AVAILABLE = find();

  private static Optional<BulkDelete> find() {
    try {
      Class<?> api = Class.forName("org.apache.hadoop.io.wrappedio.WrappedIO");
      return Optional.of(
          new BulkDelete(
              api.getMethod("bulkDelete_pageSize", FileSystem.class, Path.class),
              api.getMethod("bulkDelete_delete", FileSystem.class, Path.class, Collection.class)));
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }

  void object(FileSystem store, Path object) throws IOException {
    send(store, object, List.of(object));
  }

  void allBelow(FileSystem store, Path folder) throws IOException {
    int most = (Integer) call(pageSize, store, folder);
    RemoteIterator<LocatedFileStatus> objects;
    try {
      objects = store.listFiles(folder, true);
    } catch (FileNotFoundException nothingThere) {
      return;
    }
    while (objects.hasNext()) {
      List<Path> page = new ArrayList<>();
      while (page.size() < most && objects.hasNext()) {
        page.add(objects.next().getPath());
      }
      send(store, folder, page);
    }
  }

  private void send(FileSystem store, Path base, List<Path> objects) throws IOException {
    List<?> refused = (List<?>) call(delete, store, base, objects);
    if (!refused.isEmpty()) {
      throw new IOException("the store refused " + refused.get(0));
    }
  }

  private static Object call(Method method, Object... arguments) throws IOException {
    try {
      return method.invoke(null, arguments);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof UncheckedIOException fault
          ? fault.getCause()
          : new IOException(e.getCause());
    }
  }
}
