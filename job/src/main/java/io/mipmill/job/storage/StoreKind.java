package io.mipmill.job.storage;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FileSystem;

/** What the store behind a Hadoop connector promises. */
enum StoreKind {
  /** Objects that appear whole when their upload ends, and are listed flat, in order. */
  OBJECTS,
  /** The same, but the connector lists one folder at a time. */
  OBJECTS_BY_FOLDER,
  /** Files that can be seen while they are written, and so are renamed into place. */
  FOLDERS;

  /** Empty if only the connector can tell. */
  static Optional<StoreKind> byName(Location top, Map<String, String> settings) {
    String scheme = top.scheme();
    if (scheme.equals("s3a")
        || settings.getOrDefault("fs." + scheme + ".impl", "").endsWith(".S3AFileSystem")) {
      // S3's directory buckets list their keys in no order.
      return Optional.of(top.root().endsWith("--x-s3") ? OBJECTS_BY_FOLDER : OBJECTS);
    }
    if (scheme.matches("gs|s3n?")) {
      return Optional.of(OBJECTS_BY_FOLDER);
    }
    return scheme.matches("(s?web)?hdfs|viewfs") ? Optional.of(FOLDERS) : Optional.empty();
  }

  /** A stream can be aborted without a trace only if nothing shows before it is closed. */
  static StoreKind of(FileSystem store, Location top) throws IOException {
    return store.hasPathCapability(top.hadoopPath(), CommonPathCapabilities.ABORTABLE_STREAM)
        ? OBJECTS
        : FOLDERS;
  }
}
