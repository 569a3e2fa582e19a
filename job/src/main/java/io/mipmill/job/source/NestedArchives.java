package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Span;
import io.mipmill.job.storage.Entry;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Adds the members of the archives within an archive to what a scan of it has found. */
final class NestedArchives {
  /** How many archives may lie one within the other, besides the outermost. */
  static final int DEPTH = 3;

  private final MemberReader reader;
  private final Entry file;
  private final boolean gzipped;
  private final ArchiveScan all;

  private NestedArchives(MemberReader reader, Entry file, boolean gzipped, ArchiveScan all) {
    this.reader = reader;
    this.file = file;
    this.gzipped = gzipped;
    this.all = all;
  }

  static void scan(MemberReader reader, Entry file, boolean gzipped, ArchiveScan scan)
      throws IOException {
    new NestedArchives(reader, file, gzipped, scan).enter(List.copyOf(scan.members()));
  }

  static boolean isArchive(ArchiveIndex.Member member) {
    String name = Names.lastPart(member.name());
    return !member.image()
        && !name.startsWith("._")
        && (ArchiveNames.isReadable(name) || ArchiveNames.isUnsupported(name));
  }

  private void enter(List<ArchiveIndex.Member> members) throws IOException {
    for (ArchiveIndex.Member member : members) {
      if (!isArchive(member)) {
        continue;
      }
      String where = "The archive '" + member.name() + "' within it";
      if (!member.obstacle().isEmpty()) {
        all.note(
            new SourceFault(Reason.UNSUPPORTED, where + " cannot be read. " + member.obstacle()));
      } else if (ArchiveNames.isUnsupported(member.name())) {
        all.note(new SourceFault(Reason.UNSUPPORTED, where + " is no tar, tar.gz or zip."));
      } else if (member.within().size() == DEPTH) {
        all.note(
            new SourceFault(
                Reason.UNSUPPORTED, where + " lies more than " + DEPTH + " archives deep."));
      } else {
        enter(scanInner(member, where));
      }
    }
  }

  private List<ArchiveIndex.Member> scanInner(ArchiveIndex.Member archive, String where)
      throws IOException {
    List<Span> within =
        Stream.concat(archive.within().stream(), Stream.of(archive.span())).toList();
    var inner = new ArchiveScan(all.names());
    try {
      ArchiveBytes bytes = reader.open(file, gzipped, within);
      if (!TarScanner.isHeader(bytes.at(0, 0).readNBytes(TarScanner.BLOCK))
          && ArchiveNames.isZip(archive.name())) {
        ZipScanner.scan(bytes::view, inner);
      } else {
        TarScanner.scan(new BufferedInputStream(bytes.at(0, 0), 64 << 10), inner);
      }
    } catch (IOException e) {
      inner.noteDamage(e);
    }
    inner
        .damage()
        .ifPresent(
            fault -> all.note(new SourceFault(fault.reason(), where + ": " + fault.message())));
    List<ArchiveIndex.Member> members =
        inner.members().stream()
            .map(
                m ->
                    new ArchiveIndex.Member(
                        archive.name() + "/" + m.name(), m.span(), m.image(), m.obstacle(), within))
            .toList();
    members.forEach(all::add);
    return members;
  }
}
