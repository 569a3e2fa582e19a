package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.settings.WriteMode;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * Each file is a tar, tar.gz or zip. Listing finds where the members lie, so that from then on each
 * is a source like any other. A file that is no archive is taken for a loose image.
 */
record ArchiveSource(Storage storage, OutputFolder output, JobSettings settings, PathFilter filter)
    implements Source {
  private static final Pattern ARCHIVE_NAME =
      Pattern.compile("(?is).*\\.(tar|tar\\.gz|tgz|zip|cbz|cbt)");
  private static final Pattern ZIP_NAME = Pattern.compile("(?is).*\\.(zip|cbz)");
  private static final Pattern OTHER_ARCHIVE_NAME =
      Pattern.compile("(?is).*\\.(tar\\.(bz2|xz|zst|lz4?)|tbz2?|txz|7z|rar)");

  @Override
  public Listing files(Tree inputs) {
    return inputs.list(item -> filter.accepts(item.path()) || filter.mayHold(item.path()));
  }

  @Override
  public Listing items(Listing files) {
    return files.expand(this::contents, filter);
  }

  @Override
  public Reader open() {
    return new MemberReader(storage, settings.resampler().maxBytes());
  }

  private Stream<Item> contents(Item file) throws IOException {
    if (!file.isReadable()) {
      return Stream.of(file);
    }
    if (OTHER_ARCHIVE_NAME.matcher(file.name()).matches()) {
      return gap(file, Reason.UNSUPPORTED, "Only tar, tar.gz and zip archives are read.");
    }
    Optional<ArchiveIndex> known =
        settings.force()
            ? Optional.empty()
            : ArchiveIndex.load(storage, indexOf(file), file.stamp());
    try {
      return known.isPresent() ? members(file, known.get()) : scan(file);
    } catch (FileFault e) {
      return gap(file, Reason.IO, String.valueOf(e.getMessage()));
    }
  }

  private Stream<Item> scan(Item file) throws IOException {
    byte[] head = storage.head(file.file(), TarScanner.BLOCK);
    boolean named = ARCHIVE_NAME.matcher(file.name()).matches();
    boolean tar = TarScanner.isHeader(head);
    boolean gzipped = !tar && GzipCompressorInputStream.matches(head, head.length);
    // A zip is read from its end, so it may begin with anything, such as a self-extractor.
    boolean zip =
        ZipArchiveInputStream.matches(head, head.length) || ZIP_NAME.matcher(file.name()).matches();
    var scan = new ArchiveScan();
    if (named && head.length == 0) {
      return gap(file, Reason.EMPTY, "The archive has no bytes.");
    } else if (zip && !tar && !gzipped) {
      ZipScanner.scan(storage, file.file(), scan);
    } else if (tar || named || gzipped) {
      scanTar(file, gzipped, scan);
    } else {
      return Stream.of(file);
    }
    if (!named && scan.members().isEmpty()) {
      return Stream.of(file); // Such as notes.txt.gz.
    }
    var index = new ArchiveIndex(file.stamp(), gzipped, scan.members());
    if (scan.damage().isEmpty() && !settings.dryRun()) {
      index.save(storage, indexOf(file));
    }
    return Stream.concat(
        members(file, index),
        scan.damage().map(fault -> file.as(file.path(), fault.toGap())).stream());
  }

  private void scanTar(Item file, boolean gzipped, ArchiveScan scan) throws IOException {
    try (InputStream tar =
        gzipped ? ArchiveBytes.inflate(storage, file.file()) : storage.open(file.file())) {
      TarScanner.scan(tar, scan);
    } catch (IOException e) {
      scan.noteDamage(e);
    }
  }

  private Stream<Item> members(Item archive, ArchiveIndex index) {
    var companions =
        new Companions(
            settings.write() == WriteMode.TAR
                ? index.members().stream().filter(ArchiveSource::isCompanion).toList()
                : List.of());
    return index.members().stream()
        .map(
            member ->
                Names.item(
                    archive, archive.path() + "/", member.name(), body(member, companions, index)));
  }

  private static Body body(ArchiveIndex.Member member, Companions companions, ArchiveIndex index) {
    if (!member.image() || isSideFile(member)) {
      return new Body.Ignored();
    }
    return member.obstacle().isEmpty()
        ? new Body.Member(member.span(), companions.of(member.name()), index.gzipped())
        : new Body.Refused(Reason.UNSUPPORTED, member.obstacle());
  }

  private static boolean isCompanion(ArchiveIndex.Member member) {
    return !member.image() && member.obstacle().isEmpty() && !isSideFile(member);
  }

  private static boolean isSideFile(ArchiveIndex.Member member) {
    return Names.lastPart(member.name()).startsWith("._");
  }

  private Location indexOf(Item archive) {
    UUID name = UUID.nameUUIDFromBytes(archive.uri().getBytes(StandardCharsets.UTF_8));
    return output.archiveIndexes().resolve(name + ".json.gz");
  }

  private static Stream<Item> gap(Item file, Reason reason, String message) {
    return Stream.of(file.as(file.path(), new Body.Gap(reason, message)));
  }
}
