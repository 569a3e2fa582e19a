package io.mipmill.job.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.PrivilegedAction;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.UserGroupInformation;
import org.slf4j.LoggerFactory;

/** Writes an object under its own name: it appears only when its upload completes. */
record Upload(FileSystem store, Path object, Store.Content content) {
  private static final String IF_ABSENT = "fs.option.create.conditional.overwrite";
  private static final int NOT_IMPLEMENTED = 501;

  void replacing() throws IOException {
    FSDataOutputStreamBuilder<?, ?> builder = builder().overwrite(true);
    // This spares the LIST that would check for a folder of the same name.
    builder.opt("fs.s3a.create.performance", "true");
    send(builder);
  }

  /** Throws if there is an object. S3A from Hadoop 3.4.2 and the GCS connector ask the store. */
  void ifAbsent() throws IOException {
    if (store.hasPathCapability(object, IF_ABSENT)) {
      FSDataOutputStreamBuilder<?, ?> conditional = builder().overwrite(false);
      conditional.must(IF_ABSENT, "true");
      try {
        send(conditional);
      } catch (IOException e) {
        if (HadoopTroubles.httpStatus(e) != NOT_IMPLEMENTED) {
          throw e;
        }
        LoggerFactory.getLogger(Upload.class)
            .warn("The store has no conditional writes; {} is checked, then written", object);
        replacing();
      }
    } else {
      send(builder().overwrite(false));
    }
  }

  private FSDataOutputStreamBuilder<?, ?> builder() {
    return store.createFile(object).recursive();
  }

  private void send(FSDataOutputStreamBuilder<?, ?> builder) throws IOException {
    if (store.hasPathCapability(object, CommonPathCapabilities.ABORTABLE_STREAM)) {
      stream(builder);
      return;
    }
    // An interrupt, as when Spark cancels a task, closes the GCS connector's pipe, and so publishes
    // the part that was written. Nobody interrupts a thread of our own.
    UserGroupInformation user = UserGroupInformation.getCurrentUser();
    PrivilegedAction<Boolean> upload =
        () -> {
          try {
            stream(builder);
            return true;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    try {
      CompletableFuture.supplyAsync(() -> user.doAs(upload), Upload::startThread).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof UncheckedIOException fault
          ? fault.getCause()
          : new IOException(e.getCause());
    }
  }

  private static void startThread(Runnable upload) {
    var thread = new Thread(upload, "mipmill-upload");
    thread.setDaemon(true);
    thread.start();
  }

  private void stream(FSDataOutputStreamBuilder<?, ?> builder) throws IOException {
    FSDataOutputStream out = builder.build();
    try {
      content.writeTo(out);
      out.flush();
    } catch (IOException | RuntimeException e) {
      // Closing would publish the part that was written.
      Cleanup.attempt(out::abort);
      throw e;
    }
    out.close();
  }
}
