package io.mipmill.job.operations;

import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.testing.S3Server;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Predicate;

/** Copies test sources to the test servers. */
final class Uploads {
  private Uploads() {}

  /** Copies the files below a folder whose relative paths pass the filter. */
  static void copy(Path folder, String target, S3Server s3, Predicate<String> filter)
      throws IOException {
    Storage storage = Storage.of(S3Server.configuration(s3.port()));
    Location from = storage.locate(folder.toString());
    Location to = storage.locate(target);
    for (Entry file : storage.descendants(from, null).toList()) {
      String path = from.relativize(file.location());
      if (filter.test(path)) {
        storage.put(to.resolve(path), storage.read(file));
      }
    }
  }
}
