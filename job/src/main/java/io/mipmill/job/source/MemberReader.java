package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Span;
import io.mipmill.job.storage.Spool;
import io.mipmill.job.storage.Storage;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Reads members of archives from where listing found them, and checks each against its CRC. */
final class MemberReader implements Source.Reader {
  private static final int STORED = 0;
  private static final int DEFLATE = 8;
  private static final int DEFLATE64 = 9;
  private static final int BZIP2 = 12;

  private final Storage storage;
  private final long maxBytes;
  private final WholeFileReader looseFiles;
  private final Inflater inflater = new Inflater(true);
  private final byte[] buffer = new byte[64 << 10];
  private @Nullable ArchiveBytes open;

  MemberReader(Storage storage, long maxBytes) {
    this.storage = storage;
    this.maxBytes = maxBytes;
    this.looseFiles = new WholeFileReader(storage, maxBytes);
  }

  static boolean canInflate(int method) {
    return method == STORED || method == DEFLATE || method == DEFLATE64 || method == BZIP2;
  }

  @Override
  public Optional<Sample> read(Item item) throws IOException {
    if (!(item.body() instanceof Body.Member member)) {
      return looseFiles.read(item);
    }
    SourceFault.requireWithin(maxBytes, member.span().length());
    if (member.companions().values().stream().mapToLong(Span::length).sum()
        > Sample.LARGEST_IN_MEMORY) {
      throw new SourceFault(Reason.TOO_LARGE, "The files beside it have more than 32 MiB.");
    }
    try {
      if (open == null || !open.isOf(item.file())) {
        closeArchive();
        open = new ArchiveBytes(storage, item.file(), member.gzipped());
      }
      return Optional.of(read(open, member));
    } catch (IOException | RuntimeException e) {
      closeArchive();
      throw SourceFault.damage("Its data in the archive is damaged", e);
    }
  }

  @Override
  public byte[] head(Item item, int length) throws IOException {
    return item.isPacked() ? Source.Reader.super.head(item, length) : looseFiles.head(item, length);
  }

  /** Reads the image and its companions in the order in which they lie. */
  private Sample read(ArchiveBytes archive, Body.Member member) throws IOException {
    List<Map.Entry<String, Span>> beside = new ArrayList<>(member.companions().entrySet());
    beside.sort(Comparator.comparingLong(companion -> companion.getValue().offset()));
    Map<String, byte[]> companions = new TreeMap<>();
    Sample.Content image = null;
    for (Map.Entry<String, Span> companion : beside) {
      if (image == null && companion.getValue().offset() > member.span().offset()) {
        image = content(archive, member.span());
      }
      companions.put(companion.getKey(), bytes(archive, companion.getValue()));
    }
    return new Sample(image == null ? content(archive, member.span()) : image, companions, null);
  }

  private Sample.Content content(ArchiveBytes archive, Span span) throws IOException {
    if (span.length() <= Sample.LARGEST_IN_MEMORY) {
      return new Sample.InMemory(bytes(archive, span));
    }
    var spool = new Spool();
    try {
      copy(archive, span, spool);
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
    return (Sample.OnDisk) spool::rewind;
  }

  private byte[] bytes(ArchiveBytes archive, Span span) throws IOException {
    var out = new ByteArrayOutputStream((int) span.length());
    copy(archive, span, out);
    return out.toByteArray();
  }

  private void copy(ArchiveBytes archive, Span span, OutputStream out) throws IOException {
    InputStream in = inflated(archive.at(span.offset(), span.length()), span.method());
    var crc = new CRC32();
    for (long left = span.length(); left > 0; ) {
      int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
      if (count < 0) {
        throw new EOFException("it ends " + left + " bytes early");
      }
      crc.update(buffer, 0, count);
      out.write(buffer, 0, count);
      left -= count;
    }
    if (span.method() != STORED && in.read() >= 0) {
      throw understated(in, span);
    }
    if (crc.getValue() != span.crc()) {
      throw new IOException("its checksum is wrong");
    }
  }

  /** Counts on, keeping nothing, to tell a bomb from a wrong length. */
  private IOException understated(InputStream rest, Span span) throws IOException {
    long length = span.length() + 1;
    for (int count = 0; count >= 0 && length <= maxBytes; count = rest.read(buffer)) {
      length += count;
    }
    if (length <= maxBytes) {
      return new IOException("it is longer than the archive says");
    }
    return new SourceFault(
        Reason.TOO_LARGE,
        String.format(
            Locale.ROOT,
            "the source inflates to more than the %,d bytes of --max-bytes",
            maxBytes));
  }

  private InputStream inflated(InputStream stored, int method) throws IOException {
    inflater.reset();
    return switch (method) {
      case DEFLATE -> new InflaterInputStream(stored, inflater, 16 << 10);
      case DEFLATE64 -> new Deflate64CompressorInputStream(new BufferedInputStream(stored));
      case BZIP2 -> new BZip2CompressorInputStream(new BufferedInputStream(stored));
      default -> stored;
    };
  }

  private void closeArchive() throws IOException {
    ArchiveBytes archive = open;
    open = null;
    if (archive != null) {
      archive.close();
    }
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    closeArchive();
  }
}
