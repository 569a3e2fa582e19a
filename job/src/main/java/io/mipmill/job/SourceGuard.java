package io.mipmill.job;

import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.manifest.Claim;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Stops a run that would write over one of its own sources, which it reaches by a name that no
 * comparison of paths reveals: through a link, a second mount or another host name.
 */
record SourceGuard(Claim claim) {
  private static final int MOST_PAIRS = 10_000;
  private static final int MOST_PROBES = 100;

  private record Pair(Location source, Location output) {}

  /** One file under two names has one length and one time, so only such pairs are examined. */
  void check(Listing sources, Listing outputs) throws IOException {
    Storage storage = claim.storage();
    Set<Pair> probed = new HashSet<>();
    for (Pair pair : alike(sources, outputs)) {
      var folders = new Pair(pair.source().parent(), pair.output().parent());
      if (storage.canonical(pair.source()).equals(storage.canonical(pair.output()))
          || (pair.source().name().equals(pair.output().name())
              && probed.size() < MOST_PROBES
              && probed.add(folders)
              && isOneFolder(folders))) {
        throw new JobException(
            "The source %s would be overwritten by the output, where it is %s. Choose another --output."
                .formatted(pair.source(), pair.output()));
      }
    }
  }

  private static List<Pair> alike(Listing sources, Listing outputs) {
    if (sources.onDriver().isEmpty() || outputs.onDriver().isEmpty()) {
      String uri = "concat(store, file)";
      return sources
          .table()
          .where("length > 0")
          .selectExpr("length", "modified", uri + " AS source")
          .distinct()
          .join(
              outputs.table().selectExpr("length", "modified", uri + " AS output"),
              new String[] {"length", "modified"})
          .select("source", "output")
          .takeAsList(MOST_PAIRS)
          .stream()
          .map(row -> new Pair(Location.parse(row.getString(0)), Location.parse(row.getString(1))))
          .toList();
    }
    Map<List<Long>, List<Entry>> written =
        outputs.onDriver().get().stream()
            .map(Item::file)
            .collect(Collectors.groupingBy(file -> List.of(file.length(), file.modified())));
    return sources.onDriver().get().stream()
        .map(Item::file)
        .filter(file -> file.length() > 0)
        .distinct()
        .flatMap(
            file ->
                written.getOrDefault(List.of(file.length(), file.modified()), List.of()).stream()
                    .map(output -> new Pair(file.location(), output.location())))
        .limit(MOST_PAIRS)
        .toList();
  }

  /** Writes an empty file into the output's folder, and looks for it in the source's. */
  private boolean isOneFolder(Pair folders) throws IOException {
    if (claim.isNone()) {
      return false;
    }
    String probe = "._mipmill-" + claim.id();
    claim.storage().put(folders.output().resolve(probe), new byte[0]);
    try {
      return claim.storage().stat(folders.source().resolve(probe)).isPresent();
    } finally {
      claim.storage().delete(folders.output().resolve(probe));
    }
  }
}
