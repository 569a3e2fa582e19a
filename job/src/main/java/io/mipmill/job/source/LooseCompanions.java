package io.mipmill.job.source;

import io.mipmill.core.Resampler;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Stamp;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Joins images that are files of their own with the captions and labels beside them. */
final class LooseCompanions {
  private static final Pattern LABEL = Pattern.compile("(?is).*\\.(txt|json|cls)");

  private LooseCompanions() {}

  /** Returns whether a file is to be listed as a companion, whatever {@code --include} says. */
  static boolean mayBeOne(Item file, PathFilter filter) {
    return !Resampler.isImageName(file.name())
        && new PathFilter(List.of(), filter.exclude()).accepts(file.path());
  }

  /** Returns the listing with each image's companions in its body. */
  static Listing join(Listing files, Listing.Selection selection) {
    return files.regroup(
        file -> file.input() + "/" + Companions.keyOf(file.path()),
        LooseCompanions::join,
        selection);
  }

  private static List<Item> join(List<Item> sameKey) {
    List<Item> files =
        sameKey.stream().filter(item -> item.body() instanceof Body.WholeFile).toList();
    // An image under another name shows only when it is read, so any file but a label may be one.
    Predicate<String> isImage =
        files.stream().anyMatch(item -> Resampler.isImageName(item.name()))
            ? Resampler::isImageName
            : LABEL.asMatchPredicate().negate();
    List<String> images = new ArrayList<>();
    Map<String, Body.Sibling> others = new HashMap<>();
    for (Item item : files) {
      Entry file = item.file();
      if (isImage.test(item.name())) {
        images.add(item.path());
      } else if (file.length() <= Sample.LARGEST_IN_MEMORY) { // A longer one is a film, no label.
        var stamp = new Stamp(file.length(), file.modified(), file.etag());
        others.put(item.path(), new Body.Sibling(item.name(), stamp));
      }
    }
    if (images.isEmpty() || others.isEmpty()) {
      return sameKey;
    }
    var companions = new Companions<>(images, others);
    return sameKey.stream()
        .map(
            item -> {
              boolean takes = item.body() instanceof Body.WholeFile && isImage.test(item.name());
              Map<String, Body.Sibling> own = takes ? companions.of(item.path()) : Map.of();
              return own.isEmpty() ? item : item.as(item.path(), new Body.Accompanied(own));
            })
        .toList();
  }

  /** Reads an item's companions, by suffix. */
  static Map<String, byte[]> read(Storage storage, Item item) throws IOException {
    if (!(item.body() instanceof Body.Accompanied body)) {
      return Map.of();
    }
    Sample.requireRoomFor(
        body.companions().values().stream().mapToLong(file -> file.stamp().length()).sum());
    Map<String, byte[]> contents = new TreeMap<>();
    for (Map.Entry<String, Body.Sibling> companion : body.companions().entrySet()) {
      Location file = item.file().location().parent().resolve(companion.getValue().name());
      Stamp stamp = companion.getValue().stamp();
      contents.put(
          companion.getKey(),
          storage.read(Entry.file(file, stamp.length(), stamp.modified(), stamp.etag())));
    }
    return contents;
  }
}
