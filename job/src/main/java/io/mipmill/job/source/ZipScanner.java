package io.mipmill.job.source;

import io.mipmill.core.Resampler;
import io.mipmill.job.listing.Span;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.text.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.util.Collections;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Reads a zip's directory or, where that is lost, walks from member to member. */
final class ZipScanner {
  private ZipScanner() {}

  static void scan(Storage storage, Entry file, ArchiveScan scan) throws IOException {
    try (SeekableByteChannel channel = storage.channel(file);
        ZipFile zip = new ZipFile(channel)) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntriesInPhysicalOrder())) {
        if (isReadable(entry, scan)) {
          var span =
              new Span(entry.getDataOffset(), entry.getSize(), entry.getMethod(), entry.getCrc());
          scan.add(new ArchiveIndex.Member(name(entry), span, isImage(zip, entry), ""));
        }
      }
    } catch (IOException | RuntimeException e) {
      StoreFault.rethrowFrom(e);
      scan.members().clear();
      salvage(storage, file, scan);
    }
  }

  private static void salvage(Storage storage, Entry file, ArchiveScan scan) throws IOException {
    try (InputStream in = storage.open(file);
        ArchiveInputStream zip = new ZipArchiveInputStream(in, "UTF-8", true, true)) {
      while (zip.getNextEntry() instanceof ZipArchiveEntry entry) {
        if (isReadable(entry, scan)) {
          scan.add(scan.measure(name(entry), entry.getDataOffset(), entry.getMethod(), zip));
        }
      }
      throw new EOFException("its directory is missing or unusable");
    } catch (IOException | RuntimeException e) {
      scan.noteDamage(e);
    }
  }

  /** Notes a file that is not. */
  private static boolean isReadable(ZipArchiveEntry entry, ArchiveScan scan) {
    if (entry.isDirectory()) {
      return false;
    }
    if (entry.getGeneralPurposeBit().usesEncryption()) {
      scan.addUnreadable(name(entry), "It is encrypted. Pack it without a password.");
    } else if (entry.isUnixSymlink()) {
      scan.addUnreadable(name(entry), "It is a link, not a file.");
    } else if (!MemberReader.canInflate(entry.getMethod())) {
      scan.addUnreadable(
          name(entry),
          "It has compression method " + entry.getMethod() + ". Pack it with deflate.");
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

  /** A name that is not UTF-8 is in code page 437, says the format. */
  private static String name(ZipArchiveEntry entry) {
    if (entry.getNameSource() != ZipArchiveEntry.NameSource.NAME
        || Text.ofUtf8(entry.getRawName()).isPresent()) {
      return entry.getName();
    }
    String name = new String(entry.getRawName(), Charset.forName("IBM437"));
    // As the library does with the names that it decodes.
    return entry.getPlatform() == ZipArchiveEntry.PLATFORM_FAT ? name.replace('\\', '/') : name;
  }
}
