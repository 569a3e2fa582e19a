package io.mipmill.job.source;

import io.mipmill.core.Resampler;
import io.mipmill.job.listing.Span;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/** What a pass over an archive has found: its good members, and what is wrong with it. */
final class ArchiveScan {
  private static final int FAULTS_TOLD = 5;

  private final List<ArchiveIndex.Member> members = new ArrayList<>();
  private final byte[] buffer = new byte[64 << 10];
  private final NameDecoder names;
  private final List<SourceFault> firstFaults = new ArrayList<>();
  private int faults;

  ArchiveScan(NameDecoder names) {
    this.names = names;
  }

  NameDecoder names() {
    return names;
  }

  List<ArchiveIndex.Member> members() {
    return members;
  }

  /** Returns one fault for the whole archive, with the reason of the first. */
  Optional<SourceFault> damage() {
    if (faults <= 1) {
      return firstFaults.stream().findFirst();
    }
    String told =
        firstFaults.stream()
            .map(fault -> fault.message() + (fault.message().endsWith(".") ? "" : "."))
            .collect(Collectors.joining(" "));
    String rest = faults > FAULTS_TOLD ? " It has " + faults + " such faults in all." : "";
    return Optional.of(new SourceFault(firstFaults.get(0).reason(), told + rest));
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
    if (faults++ < FAULTS_TOLD) {
      firstFaults.add(fault);
    }
  }
}
