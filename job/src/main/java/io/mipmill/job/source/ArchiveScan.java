package io.mipmill.job.source;

import io.mipmill.core.Resampler;
import io.mipmill.job.listing.Span;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** What a pass over an archive has found: its good members, and the first damage. */
final class ArchiveScan {
  private final List<ArchiveIndex.Member> members = new ArrayList<>();
  private final byte[] buffer = new byte[64 << 10];
  private final NameDecoder names;
  private @Nullable SourceFault damage;

  ArchiveScan(NameDecoder names) {
    this.names = names;
  }

  NameDecoder names() {
    return names;
  }

  List<ArchiveIndex.Member> members() {
    return members;
  }

  Optional<SourceFault> damage() {
    return Optional.ofNullable(damage);
  }

  void add(ArchiveIndex.Member member) {
    members.add(member);
  }

  void addUnreadable(String name, String obstacle) {
    add(ArchiveIndex.Member.of(name, new Span(0, 0, 0, 0), hasImageName(name), obstacle));
  }

  /** Reads a member to its end, which proves that the archive has all of it. */
  ArchiveIndex.Member measure(String name, long offset, int method, InputStream content)
      throws IOException {
    var crc = new CRC32();
    int count = content.readNBytes(buffer, 0, WholeFileReader.SNIFFED_BYTES);
    boolean image = hasImageName(name) || Resampler.isImage(Arrays.copyOf(buffer, count));
    long length = 0;
    for (; count >= 0; count = content.read(buffer)) {
      crc.update(buffer, 0, count);
      length += count;
    }
    return ArchiveIndex.Member.of(
        name, new Span(offset, length, method, crc.getValue()), image, "");
  }

  static boolean hasImageName(String name) {
    return Resampler.isImageName(Names.lastPart(name));
  }

  void noteDamage(Exception thrown) throws IOException {
    String where =
        members.isEmpty()
            ? "at its start"
            : "after its member '" + members.get(members.size() - 1).name() + "'";
    note(SourceFault.damage("The archive is damaged " + where, thrown));
  }

  void note(SourceFault fault) {
    damage = damage == null ? fault : damage;
  }
}
