package io.mipmill.job.listing;

import static io.mipmill.job.storage.Location.BOOKKEEPING;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body.LeftOut.Cause;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Fence;
import io.mipmill.job.storage.InputRoot;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Share;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A part of a {@link Tree} that one task can list. */
@DefaultSerializer(JavaSerializer.class)
record Branch(
    InputRoot root, Location skip, Set<Cause> leftOut, Entry top, Reach reach, Share share)
    implements Serializable {
  /** How much of its top a branch stands for. */
  enum Reach {
    /** The entry itself: a file, a problem, or a folder that is left out. */
    ITSELF,
    /** The files directly in the folder. */
    FILES,
    ALL_BELOW
  }

  static Branch of(InputRoot root, Location skip, Set<Cause> leftOut) {
    boolean folder = root.entry().kind() == Entry.Kind.FOLDER;
    return new Branch(
        root, skip, leftOut, root.entry(), folder ? Reach.ALL_BELOW : Reach.ITSELF, Share.ALL);
  }

  boolean isDeep() {
    return reach == Reach.ALL_BELOW && share.equals(Share.ALL);
  }

  /** Whether no folder below could be spared by the root's glob. */
  boolean isAllWanted() {
    return root.glob() == null
        || root.selects(pathOf(top))
        || root.glob().toString().startsWith("**");
  }

  /** Returns branches that together stand for this one, given all that is directly in it. */
  List<Branch> parts(List<Entry> children) {
    if (!isRoot() && children.stream().anyMatch(this::isBookkeeping)) {
      return List.of(at(top, Reach.ITSELF));
    }
    List<Branch> parts = new ArrayList<>(List.of(at(top, Reach.FILES)));
    for (Entry child : children) {
      // A problem may hide folders, and be gone by the time that the files are listed.
      if (child.kind() != Entry.Kind.FILE && !isBookkeeping(child) && root.mayHold(pathOf(child))) {
        boolean enters =
            child.kind() == Entry.Kind.FOLDER && !isSystemFolder(child.location().name());
        parts.add(at(child, enters ? Reach.ALL_BELOW : Reach.ITSELF));
      }
    }
    return parts;
  }

  /** Returns so many branches that each read all names in this folder, and look at their share. */
  List<Branch> shares(int count, Storage storage) throws IOException {
    if (!isRoot()
        && !leftOut.isEmpty()
        && storage.stat(top.location().resolve(BOOKKEEPING)).isPresent()) {
      return List.of(at(top, Reach.ITSELF));
    }
    return IntStream.range(0, count)
        .mapToObj(index -> new Branch(root, skip, leftOut, top, reach, new Share(index, count)))
        .toList();
  }

  private Branch at(Entry entry, Reach newReach) {
    return new Branch(root, skip, leftOut, entry, newReach, Share.ALL);
  }

  private boolean isRoot() {
    return top.location().equals(root.entry().location());
  }

  private boolean isBookkeeping(Entry entry) {
    return leftOut.contains(Cause.OTHER_OUTPUT) && entry.location().name().equals(BOOKKEEPING);
  }

  private boolean isSystemFolder(String name) {
    return leftOut.contains(Cause.SYSTEM_FOLDER) && SystemFolders.contains(name);
  }

  private String pathOf(Entry entry) {
    return root.base().nameOf(entry.location());
  }

  Stream<Item> items(Storage storage) {
    String input = Tree.nameOf(root);
    // A glob that matches a folder holds for all in it, which spares a match for each file.
    boolean takesAll = root.glob() == null || root.selects(pathOf(top));
    Stream<Item> items =
        entries(storage).map(entry -> new Item(pathOf(entry), input, entry, bodyOf(entry)));
    return takesAll ? items : items.filter(this::belongs);
  }

  private Stream<Entry> entries(Storage storage) {
    return switch (reach) {
      case ITSELF -> Stream.of(top);
      case FILES ->
          storage
              .children(top.location(), skip)
              .filter(entry -> entry.kind() != Entry.Kind.FOLDER && !isBookkeeping(entry));
      case ALL_BELOW ->
          storage.descendants(
              top.location(),
              skip,
              leftOut.isEmpty() ? null : new Fence(this::isSystemFolder, BOOKKEEPING, !isRoot()),
              share);
    };
  }

  private boolean belongs(Item item) {
    return item.file().kind() == Entry.Kind.FILE
        ? root.selects(item.path())
        : root.mayHold(item.path());
  }

  private Body bodyOf(Entry entry) {
    String name = entry.location().name();
    return switch (entry.kind()) {
      // macOS keeps the attributes of x.jpg in ._x.jpg.
      case FILE -> name.startsWith("._") ? new Body.Ignored() : new Body.WholeFile();
      case FOLDER ->
          new Body.LeftOut(isSystemFolder(name) ? Cause.SYSTEM_FOLDER : Cause.OTHER_OUTPUT);
      case SKIPPED_LINK -> new Body.LeftOut(Cause.LINK_INTO_OUTPUT);
      case PROBLEM -> {
        if (entry.location().equals(root.entry().location())) {
          throw new JobException(entry.problem() + ". Give this user the right to list it.");
        }
        yield new Body.Gap(Reason.IO, entry.problem());
      }
    };
  }
}
