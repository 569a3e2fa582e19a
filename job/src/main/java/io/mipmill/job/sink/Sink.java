package io.mipmill.job.sink;

import io.mipmill.core.result.Reason;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Row;
import io.mipmill.job.settings.JobSettings;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/** One way of storing outputs. Whatever it writes appears whole or not at all. */
public interface Sink extends Serializable {
  /** Returns the sink that the settings ask for. */
  static Sink of(JobSettings settings, Claim claim) {
    return switch (settings.write()) {
      case FILES -> new FileSink(claim);
      case TAR -> new ShardSink(claim, new TarShards(), settings.shardBytes());
      case PARQUET -> new ShardSink(claim, new ParquetShards(), settings.shardBytes());
    };
  }

  /** Returns a glob for the files that it writes, given one for the folders of the sizes. */
  String outputs(String sizeFolders);

  /** Opens a writer for one task. */
  Writer open(Receipts receipts);

  /** Takes these sources' pictures out of an output, and deletes that if nothing else is left. */
  void discard(String output, Set<String> sources) throws IOException;

  /** Stores one task's pictures. Closing it drops what is not yet stored. */
  interface Writer extends Closeable {
    /** Stores a source's pictures, now or later. */
    void write(Pictures pictures) throws IOException;

    /** Returns once all have their receipt. */
    void finish() throws IOException;
  }

  /** Hears once of each source's fate, on the task's thread. */
  interface Receipts {
    /** All its pictures are stored for good. */
    void stored(Pictures.Label label, List<Row.Output> outputs);

    /** Much has just been stored at once, and nothing more will be for a while. */
    void checkpoint() throws IOException;

    /** It cannot be stored. */
    void rejected(Pictures.Label label, Reason reason, String message) throws IOException;
  }
}
