package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Span;
import io.mipmill.job.storage.Entry;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;

/** Reads members of archives from where listing found them, and checks each against its CRC. */
final class MemberReader implements Source.Reader {
  private static final int STORED = 0;
  private static final int DEFLATE = 8;
  private static final int DEFLATE64 = 9;
  private static final int BZIP2 = 12;
  private static final long LARGEST_SAMPLE = 128 << 20;

  private final Storage storage;
  private final long maxBytes;
  private final WholeFileReader looseFiles;
  private final Inflater inflater = new Inflater(true);
  private final byte[] buffer = new byte[64 << 10];
  private final boolean wholeSamples;
  // The outermost archive, and after it those within it that are unpacked, with their places.
  private final List<ArchiveBytes> open = new ArrayList<>();
  private final List<Span> unpacked = new ArrayList<>();

  MemberReader(Storage storage, long maxBytes, boolean wholeSamples) {
    this.wholeSamples = wholeSamples;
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
    long beside = member.companions().values().stream().mapToLong(Span::length).sum();
    if (!wholeSamples) {
      Sample.requireRoomFor(beside);
    } else if (beside > LARGEST_SAMPLE) {
      throw new SourceFault(Reason.TOO_LARGE, "The sample has more than 128 MiB.");
    }
    try {
      return Optional.of(read(open(item.file(), member.gzipped(), member.within()), member));
    } catch (IOException | RuntimeException e) {
      closeFrom(0);
      throw SourceFault.damage("Its data in the archive is damaged", e);
    }
  }

  /** Returns the bytes of an archive, or of the one that lies at these places within it. */
  ArchiveBytes open(Entry file, boolean gzipped, List<Span> within) throws IOException {
    if (open.isEmpty() || !open.get(0).isOf(file)) {
      closeFrom(0);
      open.add(new ArchiveBytes(storage, file, gzipped));
    }
    for (int depth = 0; depth < within.size(); depth++) {
      if (depth >= unpacked.size() || !unpacked.get(depth).equals(within.get(depth))) {
        closeFrom(depth + 1);
        open.add(unpack(open.get(depth), within.get(depth)));
        unpacked.add(within.get(depth));
      }
    }
    return open.get(within.size());
  }

  private ArchiveBytes unpack(ArchiveBytes outer, Span span) throws IOException {
    SourceFault.requireWithin(maxBytes, span.length());
    var inner = new ArchiveBytes(outer, spooled(outer, span));
    byte[] head = inner.at(0, 0).readNBytes(2);
    if (!GzipCompressorInputStream.matches(head, head.length)) {
      return inner;
    }
    var plain = new Spool();
    try (inner;
        InputStream in = new GZIPInputStream(inner.at(0, 0), buffer.length)) {
      SourceFault.requireWithin(
          maxBytes, IOUtils.copyLarge(in, plain, 0, Math.max(maxBytes, maxBytes + 1)));
      return new ArchiveBytes(outer, plain);
    } catch (IOException | RuntimeException e) {
      plain.close();
      throw e;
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
    Map<String, byte[]> companions = wholeSamples ? new LinkedHashMap<>() : new TreeMap<>();
    Sample.Content image = null;
    for (Map.Entry<String, Span> companion : beside) {
      if (image == null && companion.getValue().offset() > member.span().offset()) {
        image = content(archive, member.span());
      }
      byte[] content = bytes(archive, companion.getValue());
      companions.put(companion.getKey(), content);
      if (companion.getValue().equals(member.span())) {
        image = new Sample.InMemory(content);
      }
    }
    return new Sample(image == null ? content(archive, member.span()) : image, companions, null);
  }

  private Sample.Content content(ArchiveBytes archive, Span span) throws IOException {
    if (span.length() <= Sample.LARGEST_IN_MEMORY) {
      return new Sample.InMemory(bytes(archive, span));
    }
    return (Sample.OnDisk) spooled(archive, span)::rewind;
  }

  private Spool spooled(ArchiveBytes archive, Span span) throws IOException {
    var spool = new Spool();
    try {
      copy(archive, span, spool);
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
    return spool;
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

  private void closeFrom(int depth) throws IOException {
    while (open.size() > depth) {
      if (!unpacked.isEmpty() && unpacked.size() == open.size() - 1) {
        unpacked.remove(unpacked.size() - 1);
      }
      open.remove(open.size() - 1).close();
    }
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    closeFrom(0);
  }
}
