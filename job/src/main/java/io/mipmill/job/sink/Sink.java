package io.mipmill.job.sink;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.result.Reason;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.manifest.Journal;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.manifest.StoredFile;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * One way of storing outputs. Whatever it writes is announced first, and appears whole or not at
 * all.
 */
public interface Sink extends Serializable {
  /** Returns the sink that the settings ask for. */
  static Sink of(JobSettings settings, Claim claim) {
    return switch (settings.write()) {
      case FILES -> new FileSink(claim, settings.scansRows() && settings.columns().key() == null);
      case TAR ->
          new ShardSink(
              claim,
              settings.keepsSamples() ? new SampleShards() : new TarShards(),
              settings.shardBytes());
      case PARQUET ->
          new ShardSink(
              claim,
              new ParquetShards(settings.tableLayout(), settings.resampler().factColumns()),
              settings.shardBytes());
    };
  }

  /** Returns a glob for the files that it writes, given one for the folders of the sizes. */
  String outputs(String sizeFolders);

  /** Opens a writer for one task. */
  Writer open(Receipts receipts);

  /** Returns whether a file is what one of the rows that name it says it is. */
  boolean recognizes(Entry file, StoredFile recorded) throws IOException;

  /** Copies the pictures that are to stay from a file to a new one, if it has such and exists. */
  Optional<Copy> copyLive(StoredFile file, Journal journal) throws IOException;

  /** A file's successor, and the announcement that came before it. */
  @DefaultSerializer(JavaSerializer.class)
  record Copy(String from, ManifestRow.Shard to, Location announcement) implements Serializable {}

  /** Stores one task's pictures. Closing it drops what is not yet stored. */
  interface Writer extends Closeable {
    /** Stores a source's pictures, now or later. */
    void write(Pictures pictures) throws IOException;

    /** Returns once all have their receipt. */
    void finish() throws IOException;
  }

  /** Some outputs of one source. */
  record Outputs(Pictures.Label label, List<ManifestRow.Output> outputs) {}

  /** Hears once of each source's fate, on the task's thread. */
  interface Receipts {
    /** These files are about to be written. This alone may be called from any thread. */
    Location announce(List<Outputs> upcoming) throws IOException;

    /** All its pictures are stored for good. */
    void stored(Outputs stored);

    /** All that was announced there is stored. */
    void kept(Location announcement);

    /** Much has just been stored at once, and nothing more will be for a while. */
    void checkpoint() throws IOException;

    /** It cannot be stored. */
    void rejected(Pictures.Label label, Reason reason, String message) throws IOException;
  }
}
