package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.Map;
import org.apache.parquet.example.data.Group;
import org.jspecify.annotations.Nullable;

/**
 * An encoded image and what travels with it.
 *
 * @param companions the files that lay beside it, by suffix. Of a whole sample, all its members in
 *     order, by what follows the key in their names
 * @param columns the kept columns of its row in a table
 */
public record Sample(Content content, Map<String, byte[]> companions, @Nullable Group columns) {
  /** A longer image stays out of the heap. */
  static final int LARGEST_IN_MEMORY = 32 << 20;

  Sample(Content content) {
    this(content, Map.of(), null);
  }

  /** Refuses companions of so many bytes. */
  static void requireRoomFor(long companionBytes) throws SourceFault {
    if (companionBytes > LARGEST_IN_MEMORY) {
      throw new SourceFault(Reason.TOO_LARGE, "The files beside it have more than 32 MiB.");
    }
  }

  /** The bytes of an image. */
  public sealed interface Content {}

  /** An image of ordinary length. */
  @SuppressWarnings("ArrayRecordComponent") // Handed on once, never compared.
  public record InMemory(byte[] bytes) implements Content {}

  /** A long image, to be opened once and then closed. */
  public non-sealed interface OnDisk extends Content {
    /** Opens it. */
    SeekableByteChannel open() throws IOException;
  }
}
