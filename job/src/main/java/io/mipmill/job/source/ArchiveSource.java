package io.mipmill.job.source;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * Each file is a tar, tar.gz or zip. Listing finds where the members lie, so that from then on each
 * is a source like any other. A file that is no archive is taken for a loose image.
 */
record ArchiveSource(Storage storage, OutputFolder output, JobSettings settings, PathFilter filter)
    implements Source {
  @Override
  public Listing files(Tree inputs) {
    return inputs.list(
        item ->
            mayHoldSources(item)
                || (hasLooseCompanions() && LooseCompanions.mayBeOne(item, filter)));
  }

  private boolean mayHoldSources(Item file) {
    return filter.accepts(file.path()) || filter.mayHold(file.path());
  }

  private boolean hasLooseCompanions() {
    return settings.write().hasWholeSamples() && !settings.keepsSamples();
  }

  @Override
  public Listing items(Listing files) {
    return (hasLooseCompanions() ? LooseCompanions.join(files, this::mayHoldSources) : files)
        .expand(this::contents, filter);
  }

  @Override
  public MemberReader open() {
    return new MemberReader(storage, settings.resampler().maxBytes(), settings.keepsSamples());
  }

  private Stream<Item> contents(Item file) throws IOException {
    if (!file.isReadable()) {
      return Stream.of(file);
    }
    if (ArchiveNames.isUnsupported(file.name())) {
      return gap(file, Reason.UNSUPPORTED, "Only tar, tar.gz and zip archives are read.");
    }
    Optional<ArchiveIndex> known =
        settings.force()
            ? Optional.empty()
            : ArchiveIndex.load(storage, indexOf(file), file.stamp())
                .filter(index -> index.serves(settings.nameEncoding()));
    try {
      return known.isPresent() ? members(file, known.get()) : scan(file);
    } catch (FileFault e) {
      return gap(file, Reason.IO, String.valueOf(e.getMessage()));
    }
  }

  private Stream<Item> scan(Item file) throws IOException {
    byte[] head = storage.head(file.file(), TarScanner.BLOCK);
    boolean named = ArchiveNames.isReadable(file.name());
    boolean tar = TarScanner.isHeader(head);
    boolean gzipped = !tar && GzipCompressorInputStream.matches(head, head.length);
    // A zip is read from its end, so it may begin with anything, such as a self-extractor.
    boolean zip =
        ZipArchiveInputStream.matches(head, head.length) || ArchiveNames.isZip(file.name());
    var scan = new ArchiveScan(new NameDecoder(settings.nameEncoding()));
    if (named && head.length == 0) {
      return gap(file, Reason.EMPTY, "The archive has no bytes.");
    } else if (zip && !tar && !gzipped) {
      ZipScanner.scan(() -> storage.channel(file.file()), scan);
    } else if (tar || named || gzipped) {
      scanTar(file, gzipped, scan);
    } else {
      return Stream.of(loose(file));
    }
    if (!named && scan.members().isEmpty()) {
      return Stream.of(loose(file)); // Such as notes.txt.gz.
    }
    try (MemberReader reader = open()) {
      NestedArchives.scan(reader, file.file(), gzipped, scan);
    }
    var index =
        new ArchiveIndex(
            file.stamp(),
            gzipped,
            scan.members(),
            true,
            settings.nameEncoding(),
            scan.names().hasGuessed());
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
    return new ArchiveItems(settings, archive, index).stream();
  }

  private Item loose(Item file) {
    return settings.keepsSamples() && Resampler.isImageName(file.name())
        ? file.as(
            file.path(),
            new Body.Refused(Reason.UNSUPPORTED, "--samples takes archives, not loose images."))
        : settings.keepsSamples() ? file.as(file.path(), new Body.Ignored()) : file;
  }

  private Location indexOf(Item archive) {
    UUID name = UUID.nameUUIDFromBytes(archive.uri().getBytes(StandardCharsets.UTF_8));
    return output.archiveIndexes().resolve(name + ".json.gz");
  }

  private static Stream<Item> gap(Item file, Reason reason, String message) {
    return Stream.of(file.as(file.path(), new Body.Gap(reason, message)));
  }
}
