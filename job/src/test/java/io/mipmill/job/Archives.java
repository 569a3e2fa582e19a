package io.mipmill.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Packs and unpacks archives in memory. */
final class Archives {
  private Archives() {}

  record Member(String name, byte[] content) {
    String text() {
      return new String(content, UTF_8);
    }
  }

  static Member image(String name) throws IOException {
    return new Member(name, Images.named(name));
  }

  static Member text(String name, String text) {
    return new Member(name, text.getBytes(UTF_8));
  }

  static byte[] tar(Member... members) throws IOException {
    return tar(UTF_8, members);
  }

  static byte[] tar(Charset names, Member... members) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var tar = new TarArchiveOutputStream(bytes, names.name())) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (Member member : members) {
        var entry = new TarArchiveEntry(member.name(), true);
        entry.setSize(member.content().length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(member.content());
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  static byte[] zip(Member... members) throws IOException {
    return zip(UTF_8, members);
  }

  static byte[] zip(Charset names, Member... members) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes, names)) {
      for (Member member : members) {
        zip.putNextEntry(new ZipEntry(member.name()));
        zip.write(member.content());
      }
    }
    return bytes.toByteArray();
  }

  static byte[] gzip(byte[] plain) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(bytes)) {
      gzip.write(plain);
    }
    return bytes.toByteArray();
  }

  /** The members of all shards of a job. */
  static List<Member> inShards(Job job) throws IOException {
    List<Member> members = new ArrayList<>();
    for (String shard : job.outputs()) {
      try (var tar =
          new TarArchiveInputStream(new ByteArrayInputStream(job.output(shard)), "UTF-8")) {
        for (ArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
          members.add(new Member(entry.getName(), tar.readAllBytes()));
        }
      }
    }
    return members;
  }
}
