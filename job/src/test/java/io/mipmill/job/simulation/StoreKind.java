package io.mipmill.job.simulation;

/** The stores that an output is tried on. */
enum StoreKind {
  HDFS("hdfs", HdfsLike.class),
  S3("s3", S3Like.Conditional.class),
  S3_UNCONDITIONAL("s3-unconditional", S3Like.class),
  COPYING("copying", CopyingStore.class);

  final String label;
  final Class<? extends SimulatedFileSystem> fileSystem;

  StoreKind(String label, Class<? extends SimulatedFileSystem> type) {
    this.label = label;
    this.fileSystem = type;
  }

  String scheme() {
    return "sim-" + label;
  }

  String uri(String path) {
    return scheme() + "://store" + path;
  }
}
