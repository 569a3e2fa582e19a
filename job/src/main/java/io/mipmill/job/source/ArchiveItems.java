package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Span;
import io.mipmill.job.settings.JobSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns the members of one archive into sources: one for each image, or for each whole sample. */
record ArchiveItems(JobSettings settings, Item archive, ArchiveIndex index) {
  private static final String GARBLED =
      "Some names in an archive are not UTF-8, and may be garbled. Name their encoding with"
          + " --name-encoding, such as shift_jis or gbk.";
  private static final String SPLIT =
      "Samples of several images were split into a sample for each. --samples webdataset keeps"
          + " them whole.";

  Stream<Item> stream() {
    Map<String, List<ArchiveIndex.Member>> samples = new LinkedHashMap<>();
    if (settings.write().hasWholeSamples()) {
      index.members().stream()
          .filter(member -> !isSideFile(member))
          .forEach(
              m ->
                  samples
                      .computeIfAbsent(Companions.keyOf(m.name()), key -> new ArrayList<>(2))
                      .add(m));
    }
    List<Item> notices = new ArrayList<>();
    if (index.guessedNames()) {
      notices.add(archive.as(archive.path(), new Body.Notice(GARBLED)));
    }
    if (!settings.keepsSamples()
        && samples.values().stream()
            .anyMatch(all -> all.stream().filter(ArchiveItems::isImage).count() > 1)) {
      notices.add(archive.as(archive.path(), new Body.Notice(SPLIT)));
    }
    return Stream.concat(
        notices.stream(),
        settings.keepsSamples()
            ? samples.entrySet().stream()
                .map(sample -> item(sample.getKey(), whole(sample.getKey(), sample.getValue())))
            : images());
  }

  private Stream<Item> images() {
    List<String> images = new ArrayList<>();
    Map<String, Span> others = new HashMap<>();
    for (ArchiveIndex.Member member :
        settings.write().hasWholeSamples() ? index.members() : List.<ArchiveIndex.Member>of()) {
      if (isImage(member)) {
        images.add(member.name());
      } else if (member.obstacle().isEmpty() && !isSideFile(member)) {
        others.put(member.name(), member.span());
      }
    }
    var companions = new Companions<>(images, others);
    return index.members().stream()
        .map(
            member ->
                item(
                    member.name(),
                    isImage(member)
                        ? bodyOf(member, companions.of(member.name()))
                        : new Body.Ignored()));
  }

  /** Its first image stands for a sample, and all its members are that image's companions. */
  private Body whole(String key, List<ArchiveIndex.Member> members) {
    Optional<ArchiveIndex.Member> first =
        members.stream().filter(ArchiveItems::isImage).findFirst();
    if (first.isEmpty()) {
      return new Body.Ignored();
    }
    Map<String, Span> all = new HashMap<>();
    for (ArchiveIndex.Member member : members) {
      if (!member.obstacle().isEmpty()) {
        return new Body.Refused(Reason.UNSUPPORTED, member.name() + ": " + member.obstacle());
      }
      if (all.put(member.name().substring(key.length()), member.span()) != null) {
        return new Body.Refused(
            Reason.NAME_COLLISION, "The archive has '" + member.name() + "' twice.");
      }
    }
    return bodyOf(first.get(), all);
  }

  private Body bodyOf(ArchiveIndex.Member image, Map<String, Span> companions) {
    return image.obstacle().isEmpty()
        ? new Body.Member(image.span(), companions, index.gzipped(), image.within())
        : new Body.Refused(Reason.UNSUPPORTED, image.obstacle());
  }

  private Item item(String name, Body body) {
    return Names.item(archive, archive.path() + "/", name, body);
  }

  /** An index may be older than a format that mipmill now knows by name. */
  private static boolean isImage(ArchiveIndex.Member member) {
    return (member.image() || ArchiveScan.hasImageName(member.name())) && !isSideFile(member);
  }

  private static boolean isSideFile(ArchiveIndex.Member member) {
    return Names.lastPart(member.name()).startsWith("._");
  }
}
