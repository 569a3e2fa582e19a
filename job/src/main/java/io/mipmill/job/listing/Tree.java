package io.mipmill.job.listing;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.result.Reason;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.InputRoot;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Lists the files below some roots: on the driver until they prove many, then on the executors.
 *
 * @param skip a folder to leave out
 */
public record Tree(Cluster cluster, Storage storage, List<InputRoot> roots, Location skip) {
  /** Each branch costs an object store a request, where a flat listing gives 1,000 keys for one. */
  private static final int MOST_FOLDERS_PER_SPLIT = 1_000;

  private static final int FOLDERS_PER_CORE = 100;
  private static final int MOST_SPLITS = 64;

  /** Returns how items and the manifest name an input. */
  public static String nameOf(InputRoot root) {
    Location location = root.entry().location();
    return (root.glob() == null ? location : location.resolve(root.glob().toString())).toString();
  }

  /** Lists every file, and every folder that cannot be read. */
  public Listing list(Listing.Selection selection) {
    List<Branch> branches = new ArrayList<>();
    for (InputRoot root : roots) {
      follow(new Branch(root, root.entry(), true), branches);
    }
    Optional<List<Item>> few = listOnDriver(branches);
    if (few.isPresent()) {
      return Listing.of(cluster, few.get(), selection);
    }
    Storage shared = storage;
    Location skipped = skip;
    return Listing.of(
        cluster,
        cluster.spread(split(branches)).flatMap(branch -> inTask(branch.items(shared, skipped))),
        selection);
  }

  /** Walks down a glob, so that folders which cannot match are never listed. */
  private void follow(Branch branch, List<Branch> found) {
    InputRoot root = branch.root();
    boolean listsAll =
        root.glob() == null
            || root.selects(branch.pathOf(branch.top()))
            || root.glob().toString().startsWith("**");
    Optional<List<Branch>> below = listsAll ? Optional.empty() : subfolders(branch);
    found.add(below.isPresent() ? branch.shallow() : branch);
    below.ifPresent(folders -> folders.forEach(folder -> follow(folder, found)));
  }

  private Optional<List<Item>> listOnDriver(List<Branch> branches) {
    List<Item> items = new ArrayList<>();
    for (Branch branch : branches) {
      try (Stream<Item> found = branch.items(storage, skip)) {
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
      Optional<List<Branch>> below = branch.deep() ? subfolders(branch) : Optional.empty();
      done.add(below.isPresent() ? branch.shallow() : branch);
      below.ifPresent(open::addAll);
    }
    done.addAll(open);
    return done;
  }

  /** Empty if the branch is a file, or has too many entries to be split on the driver. */
  private Optional<List<Branch>> subfolders(Branch branch) {
    Location top = branch.top().location();
    if (branch.top().kind() != Entry.Kind.FOLDER) {
      return Optional.empty();
    }
    int limit = Math.max(cluster.driverItems(), MOST_FOLDERS_PER_SPLIT);
    try (Stream<Entry> stream = storage.children(top, skip)) {
      List<Entry> children = stream.limit(limit + 1L).toList();
      List<Branch> folders =
          children.stream()
              // A problem may hide folders, and be gone by the time that the files are listed.
              .filter(child -> child.kind() != Entry.Kind.FILE)
              .filter(folder -> branch.root().mayHold(branch.pathOf(folder)))
              .map(folder -> new Branch(branch.root(), folder, true))
              .toList();
      boolean tooMany =
          children.size() > limit
              || (storage.isObjectStore(top)
                  && folders.size()
                      > Math.max(MOST_FOLDERS_PER_SPLIT, FOLDERS_PER_CORE * cluster.cores()));
      return tooMany ? Optional.empty() : Optional.of(folders);
    }
  }

  private static Iterator<Item> inTask(Stream<Item> items) {
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> items.close());
    return items.iterator();
  }

  /** A file, the files directly in a folder or, if deep, all below it. */
  @DefaultSerializer(JavaSerializer.class)
  private record Branch(InputRoot root, Entry top, boolean deep) implements Serializable {
    Branch shallow() {
      return new Branch(root, top, false);
    }

    String pathOf(Entry entry) {
      return root.base().relativize(entry.location());
    }

    Stream<Item> items(Storage storage, Location skip) {
      String input = nameOf(root);
      return entries(storage, skip)
          .filter(this::belongs)
          .map(entry -> new Item(pathOf(entry), input, entry, bodyOf(entry)));
    }

    private Stream<Entry> entries(Storage storage, Location skip) {
      if (top.kind() != Entry.Kind.FOLDER) {
        return Stream.of(top);
      }
      return deep
          ? storage.descendants(top.location(), skip)
          : storage.children(top.location(), skip);
    }

    private boolean belongs(Entry entry) {
      return switch (entry.kind()) {
        case FILE -> root.selects(pathOf(entry));
        case PROBLEM -> root.mayHold(pathOf(entry));
        case FOLDER -> false;
      };
    }

    private Body bodyOf(Entry entry) {
      if (entry.kind() == Entry.Kind.PROBLEM) {
        if (entry.location().equals(root.entry().location())) {
          throw new JobException(entry.problem() + ". Give this user the right to list it.");
        }
        return new Body.Gap(Reason.IO, entry.problem());
      }
      // macOS keeps the attributes of x.jpg in ._x.jpg.
      return entry.location().name().startsWith("._") ? new Body.Ignored() : new Body.WholeFile();
    }
  }
}
