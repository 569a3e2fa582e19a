package io.mipmill.job.storage;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One attempt at each operation on one kind of store. {@link Storage} adds the retries. */
interface Store {

  /** Whether folders are only prefixes, each jump in a file is a request, and writes are atomic. */
  boolean isObjectStore();

  /** Whether one listing gives all files below a folder, those of each folder together. */
  boolean listsFlat();

  /** Whether what is written gets its {@link ObjectHeaders}. */
  boolean setsHeaders();

  /** The place that links and mount points lead to, which may be on another store. */
  Location resolveLinks(Location location) throws IOException;

  Optional<Entry> stat(Location location) throws IOException;

  /** Lists one level, or if {@code flat} all files below, without what lies in {@code skip}. */
  Cursor list(Location folder, boolean flat, @Nullable Location skip, Share share)
      throws IOException;

  Reader open(Entry file, Access access) throws IOException;

  /** Puts a file in place of any older one in one step, through {@code staging} if need be. */
  void write(Location file, Location staging, Content content) throws IOException;

  /** Like {@link #write}, but throws, whatever the store likes, if there is a file already. */
  void writeNew(Location file, Location staging, Content content) throws IOException;

  /** Deletes a file or a whole folder; one that is missing is no error. */
  void delete(Location location, boolean recursive) throws IOException;

  boolean deleteIfEmpty(Location folder) throws IOException;

  /** What an exception from this store means. */
  Trouble classify(Exception thrown);

  /** A name of its own, since the target's may be too long to take a suffix. */
  static Location temporaryIn(Location folder) {
    return folder.resolve("." + UUID.randomUUID() + ".tmp");
  }

  /** How a file is going to be read. */
  enum Access {
    WHOLE,
    HEAD,
    RANDOM
  }

  /** The kinds of fault that call for different handling. */
  enum Trouble {
    MISSING,
    DENIED,
    /** The file's data is lost, or changed under the reader. */
    DAMAGED,
    /** Trying again cannot help: a full disk, a missing bucket, a wrong setting. */
    PERMANENT,
    /** The store answers, and will not do this. The cause may be this file, or a setting. */
    REFUSED,
    /** The network or the store is down or busy. */
    TRANSIENT,
    /** Anything else: worth repeating, but it may as well be this one file. */
    UNKNOWN
  }

  /** A listing in progress. */
  interface Cursor extends Closeable {
    /** The next entry, or null after the last. */
    @Nullable Entry next() throws IOException;

    @Override
    default void close() throws IOException {}
  }

  /** An open file. */
  interface Reader extends Closeable {
    /** Reads some bytes from the position, or returns -1 at the end. */
    int read(long position, byte[] into, int offset, int length) throws IOException;
  }

  /** The bytes of a file, which can be written any number of times. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Content that is at hand as a whole. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record InMemory(byte[] bytes) implements Content {
    // The JDK copies each write through a native buffer of its size, and keeps that for the thread.
    private static final int LARGEST_WRITE = 256 << 10;

    @Override
    public void writeTo(OutputStream out) throws IOException {
      for (long done = 0; done < bytes.length; done += LARGEST_WRITE) {
        out.write(bytes, (int) done, (int) Math.min(LARGEST_WRITE, bytes.length - done));
      }
    }
  }
}
