package io.mipmill.job.listing;

import io.mipmill.job.listing.Body.LeftOut.Cause;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.InputRoot;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Lists the files below some roots: on the driver until they prove many, then on the executors.
 *
 * @param skip a folder to leave out
 * @param leftOut the other folders to leave out; each gives one item that says so
 */
public record Tree(
    Cluster cluster, Storage storage, List<InputRoot> roots, Location skip, Set<Cause> leftOut) {
  /** Each branch costs an object store a request, where a flat listing gives 1,000 keys for one. */
  private static final int MOST_FOLDERS_PER_SPLIT = 1_000;

  private static final int FOLDERS_PER_CORE = 100;
  private static final int MOST_SPLITS = 64;
  private static final int MOST_SHARES = 16;

  /** A tree with nothing left out but {@code skip}. */
  public Tree(Cluster cluster, Storage storage, List<InputRoot> roots, Location skip) {
    this(cluster, storage, roots, skip, Set.of());
  }

  /** Returns a tree without any run's output and, unless they are wanted, system folders. */
  public static Tree ofInputs(
      Cluster cluster,
      Storage storage,
      List<InputRoot> roots,
      Location output,
      boolean systemFolders) {
    Set<Cause> leftOut =
        systemFolders
            ? Set.of(Cause.OTHER_OUTPUT)
            : Set.of(Cause.OTHER_OUTPUT, Cause.SYSTEM_FOLDER);
    return new Tree(cluster, storage, roots, output, leftOut);
  }

  /** Returns how items and the manifest name an input. */
  public static String nameOf(InputRoot root) {
    Location location = root.entry().location();
    return (root.glob() == null ? location : location.resolve(root.glob().toString())).toString();
  }

  /** Lists every file, and every folder that cannot be read or is left out. */
  public Listing list(Listing.Selection selection) {
    List<Branch> branches = new ArrayList<>();
    for (InputRoot root : roots) {
      follow(Branch.of(root, skipAsSpeltIn(root), leftOut), branches);
    }
    Optional<List<Item>> few = listOnDriver(branches);
    if (few.isPresent()) {
      return Listing.of(cluster, few.get(), selection);
    }
    Storage shared = storage;
    return Listing.of(
        cluster,
        cluster.spread(split(branches)).flatMap(branch -> inTask(branch.items(shared))),
        selection);
  }

  /** The local store follows links by itself. Elsewhere a listing keeps the root's spelling. */
  private Location skipAsSpeltIn(InputRoot root) {
    Location base = root.base();
    if (base.root().equals(skip.root())) {
      return skip;
    }
    try {
      Location above = storage.canonical(base);
      Location below = storage.canonical(skip);
      return above.contains(below) ? base.resolve(above.relativize(below)) : skip;
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** Walks down a glob, so that folders which cannot match are never listed. */
  private void follow(Branch branch, List<Branch> found) {
    Optional<List<Branch>> parts = branch.isAllWanted() ? Optional.empty() : partsOf(branch);
    if (parts.isEmpty()) {
      found.add(branch);
    } else {
      parts.get().forEach(part -> follow(part, found));
    }
  }

  private Optional<List<Item>> listOnDriver(List<Branch> branches) {
    List<Item> items = new ArrayList<>();
    for (Branch branch : branches) {
      try (Stream<Item> found = branch.items(storage)) {
        found.limit(cluster.driverItems() + 1L - items.size()).forEach(items::add);
      }
      if (items.size() > cluster.driverItems()) {
        return Optional.empty();
      }
    }
    return Optional.of(items);
  }

  /** Splits branches, breadth first, until there are enough for all cores. */
  private List<Branch> split(List<Branch> branches) {
    List<Branch> done = new ArrayList<>();
    Deque<Branch> open = new ArrayDeque<>(branches);
    while (!open.isEmpty() && open.size() < 4 * cluster.cores() && done.size() < MOST_SPLITS) {
      Branch branch = open.remove();
      Optional<List<Branch>> parts = partsOf(branch);
      if (parts.isEmpty()) {
        done.addAll(sharesOf(branch));
      } else {
        parts.get().forEach(part -> (part.isDeep() ? open : done).add(part));
      }
    }
    done.addAll(open);
    return done;
  }

  /** On local disk a name is cheap and its file's details are not, so tasks share a wide folder. */
  private List<Branch> sharesOf(Branch branch) {
    try {
      return branch.isDeep() && branch.top().location().isLocal()
          ? branch.shares(Math.min(cluster.cores(), MOST_SHARES), storage)
          : List.of(branch);
    } catch (FileFault reportedByItsTask) {
      return List.of(branch);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** Empty if the branch has no folders that can be listed apart, or is too wide for the driver. */
  private Optional<List<Branch>> partsOf(Branch branch) {
    if (!branch.isDeep()) {
      return Optional.empty();
    }
    Location top = branch.top().location();
    int limit = Math.max(cluster.driverItems(), MOST_FOLDERS_PER_SPLIT);
    try (Stream<Entry> stream = storage.children(top, branch.skip())) {
      List<Entry> children = stream.limit(limit + 1L).toList();
      if (children.size() > limit
          || children.stream().anyMatch(child -> child.location().isOddKey())) {
        return Optional.empty();
      }
      List<Branch> parts = branch.parts(children);
      int most = Math.max(MOST_FOLDERS_PER_SPLIT, FOLDERS_PER_CORE * cluster.cores());
      return storage.listsFlat(top) && parts.size() - 1 > most
          ? Optional.empty()
          : Optional.of(parts);
    }
  }

  private static Iterator<Item> inTask(Stream<Item> items) {
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> items.close());
    return items.iterator();
  }
}
