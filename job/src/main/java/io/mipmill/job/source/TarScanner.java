package io.mipmill.job.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.job.charset.Text;
import io.mipmill.job.storage.StoreFault;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarUtils;

/** Streams through a tar. After a damaged header it goes on at the next sound one. */
final class TarScanner {
  static final int BLOCK = 512;
  private static final byte[] ZEROS = new byte[BLOCK];

  private final Cursor in;
  private final ArchiveScan scan;
  private final Map<String, ArchiveIndex.Member> linkTargets = new HashMap<>();
  private long endOfMembers;

  private TarScanner(InputStream tar, ArchiveScan scan) {
    this.in = new Cursor(tar);
    this.scan = scan;
  }

  static void scan(InputStream tar, ArchiveScan scan) throws IOException {
    new TarScanner(tar, scan).run();
  }

  static boolean isHeader(byte[] block) {
    try {
      return block.length >= BLOCK && TarUtils.verifyCheckSum(Arrays.copyOf(block, BLOCK));
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private void run() throws IOException {
    while (findHeader()) {
      try {
        readMembers();
      } catch (IOException | RuntimeException e) {
        StoreFault.rethrowFrom(e);
        scan.noteDamage(e);
        in.skipNBytes(Math.floorMod(-in.position, BLOCK));
      }
    }
    // The library takes a cut at or inside a header for a proper end.
    if (in.position < endOfMembers + BLOCK) {
      throw new EOFException("it has no end marker, so it was cut short");
    }
  }

  /** Passes over the zeros that end a tar, and over damage, which it notes. */
  private boolean findHeader() throws IOException {
    for (byte[] block = in.readNBytes(BLOCK); block.length == BLOCK; block = in.readNBytes(BLOCK)) {
      if (isHeader(block)) {
        in.unread(block);
        return true;
      }
      if (scan.damage().isEmpty() && !Arrays.equals(block, ZEROS)) {
        scan.noteDamage(new IOException("no header at byte " + (in.position - BLOCK)));
      }
    }
    return false;
  }

  private void readMembers() throws IOException {
    // Not closed, since the stream goes on. The base type has the same methods in all versions.
    ArchiveInputStream tar = new TarArchiveInputStream(in, BLOCK, ISO_8859_1.name());
    while (tar.getNextEntry() instanceof TarArchiveEntry entry) {
      if (!entry.isCheckSumOK()) {
        throw new IOException("a header's checksum is wrong");
      }
      add(entry, tar);
      endOfMembers = in.position + Math.floorMod(-in.position, BLOCK);
    }
  }

  private void add(TarArchiveEntry entry, InputStream content) throws IOException {
    String name = decoded(entry.getName());
    String link = decoded(entry.getLinkName());
    ArchiveIndex.Member target = entry.isLink() ? linkTargets.get(canonical(link)) : null;
    if (target != null) {
      scan.add(ArchiveIndex.Member.of(name, target.span(), target.image(), ""));
    } else if (entry.isLink() || entry.isSymbolicLink()) {
      scan.addUnreadable(name, "It is a link to '" + link + "', not a file.");
    } else if (entry.isSparse()) {
      scan.addUnreadable(name, "It is stored as a sparse file. Pack it without --sparse.");
    } else if (!entry.isDirectory()) {
      ArchiveIndex.Member member = scan.measure(name, in.position, 0, content);
      linkTargets.put(canonical(name), member);
      scan.add(member);
    }
  }

  /**
   * A plain header names no encoding, so it is read as Latin-1, which keeps every byte, and taken
   * for UTF-8 where it can be. A name from a PAX header comes decoded, and stays as it is.
   */
  private String decoded(String name) {
    if (!ISO_8859_1.newEncoder().canEncode(name)) {
      return name;
    }
    byte[] bytes = name.getBytes(ISO_8859_1);
    return Text.ofUtf8(bytes).orElseGet(() -> scan.names().decode(bytes, ISO_8859_1));
  }

  private static String canonical(String name) {
    return Names.normalize(name).orElse(name);
  }

  /** Knows its position, and can take one block back. */
  private static final class Cursor extends PushbackInputStream {
    private long position;

    Cursor(InputStream in) {
      super(in, BLOCK);
    }

    @Override
    public int read() throws IOException {
      int value = super.read();
      position += value < 0 ? 0 : 1;
      return value;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public long skip(long count) throws IOException {
      long skipped = super.skip(count);
      position += skipped;
      return skipped;
    }

    @Override
    public void unread(byte[] block) throws IOException {
      super.unread(block);
      position -= block.length;
    }
  }
}
