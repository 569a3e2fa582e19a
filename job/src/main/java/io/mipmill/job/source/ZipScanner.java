package io.mipmill.job.source;

import io.mipmill.core.Resampler;
import io.mipmill.job.charset.Text;
import io.mipmill.job.listing.Span;
import io.mipmill.job.storage.StoreFault;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Reads a zip's directory or, where that is lost, walks from member to member. */
final class ZipScanner {
  private ZipScanner() {}

  /** Opens the zip's bytes, as often as it is asked. */
  interface Bytes {
    SeekableByteChannel open() throws IOException;
  }

  static void scan(Bytes bytes, ArchiveScan scan) throws IOException {
    try (SeekableByteChannel channel = bytes.open();
        ZipFile zip = new ZipFile(channel)) {
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntriesInPhysicalOrder());
      // A short name in another encoding may pass for UTF-8, but hardly all of them.
      boolean isLegacy =
          scan.names().hasEncoding()
              && entries.stream().anyMatch(entry -> Text.ofUtf8(entry.getRawName()).isEmpty());
      for (ZipArchiveEntry entry : entries) {
        String name = name(entry, isLegacy, scan.names());
        if (isReadable(name, entry, scan)) {
          var span =
              new Span(entry.getDataOffset(), entry.getSize(), entry.getMethod(), entry.getCrc());
          scan.add(ArchiveIndex.Member.of(name, span, isImage(zip, entry), ""));
        }
      }
    } catch (IOException | RuntimeException e) {
      StoreFault.rethrowFrom(e);
      scan.members().clear();
      salvage(bytes, scan);
    }
  }

  private static void salvage(Bytes bytes, ArchiveScan scan) throws IOException {
    try (InputStream in = new BufferedInputStream(Channels.newInputStream(bytes.open()), 64 << 10);
        ArchiveInputStream zip = new ZipArchiveInputStream(in, "UTF-8", true, true)) {
      while (zip.getNextEntry() instanceof ZipArchiveEntry entry) {
        String name = name(entry, false, scan.names());
        if (isReadable(name, entry, scan)) {
          scan.add(scan.measure(name, entry.getDataOffset(), entry.getMethod(), zip));
        }
      }
      throw new EOFException("its directory is missing or unusable");
    } catch (IOException | RuntimeException e) {
      scan.noteDamage(e);
    }
  }

  /** Notes a file that is not. */
  private static boolean isReadable(String name, ZipArchiveEntry entry, ArchiveScan scan) {
    if (name.endsWith("/")) {
      return false;
    }
    if (entry.getGeneralPurposeBit().usesEncryption()) {
      scan.addUnreadable(name, "It is encrypted. Pack it without a password.");
    } else if (entry.isUnixSymlink()) {
      scan.addUnreadable(name, "It is a link, not a file.");
    } else if (!MemberReader.canInflate(entry.getMethod())) {
      scan.addUnreadable(
          name, "It has compression method " + entry.getMethod() + ". Pack it with deflate.");
    } else {
      return true;
    }
    return false;
  }

  private static boolean isImage(ZipFile zip, ZipArchiveEntry entry) throws StoreFault {
    if (ArchiveScan.hasImageName(entry.getName())) {
      return true;
    }
    try (InputStream content = zip.getInputStream(entry)) {
      return Resampler.isImage(content.readNBytes(WholeFileReader.SNIFFED_BYTES));
    } catch (IOException e) {
      StoreFault.rethrowFrom(e);
      return true; // So that it is read, and its damage reported.
    }
  }

  /**
   * A name that is not UTF-8 is in code page 437, says the format, unless the user knows better.
   */
  private static String name(ZipArchiveEntry entry, boolean isLegacy, NameDecoder names) {
    if (entry.getNameSource() != ZipArchiveEntry.NameSource.NAME
        || (!isLegacy && Text.ofUtf8(entry.getRawName()).isPresent())) {
      return entry.getName();
    }
    String name = names.decode(entry.getRawName(), Charset.forName("IBM437"));
    // As the library does with the names that it decodes.
    return entry.getPlatform() == ZipArchiveEntry.PLATFORM_FAT ? name.replace('\\', '/') : name;
  }
}
