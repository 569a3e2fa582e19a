package io.mipmill.job.plan;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** How much there is to do, and what the run would delete. */
@DefaultSerializer(JavaSerializer.class)
@SuppressWarnings("EnumOrdinal") // A map would box a number for every row compared.
public final class Census implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The things that are counted. */
  public enum Count {
    UNCHANGED,
    IGNORED,
    /** The ignored sources that are images, but too small or too narrow. */
    LEFT_OUT,
    /** Unchanged samples that release 1.0 wrote without some of their labels. */
    UNLABELLED,
    DUE,
    /** The cost of all work that is due. */
    COST,
    /** Pictures that the manifest has of this run's inputs. */
    HELD,
    /** Pictures that are to be pruned. */
    PRUNED,
    /** Pictures in shards that newer ones are to replace. */
    REPLACED,
    /** Pictures of other sizes that go when their sample is made anew, without pruning. */
    DROPPED,
    /** Families whose rows pruning changes. */
    REJUDGED,
    /** Files in the output that no row knows of. */
    UNKNOWN,
    /** Those of them that are named like a source which is due. */
    IN_THE_WAY
  }

  private final long[] counts = new long[Count.values().length];
  private final List<Work> firstDue = new ArrayList<>();
  private final Set<String> prunedInputs = new TreeSet<>();
  private final int limit;
  private String firstUnknown = "";
  private String otherNaming = "";

  Census(int limit) {
    this.limit = limit;
  }

  void add(Count count, long amount) {
    counts[count.ordinal()] += amount;
  }

  void add(Work work) {
    if (!work.takesPlace()) {
      add(work.isIgnored() ? Count.IGNORED : Count.UNCHANGED, 1);
      return;
    }
    add(Count.DUE, 1);
    add(Count.COST, work.item().cost());
    if (firstDue.size() < limit) {
      firstDue.add(work);
    }
  }

  void addUnknown(String path) {
    add(Count.UNKNOWN, 1);
    firstUnknown = first(firstUnknown, path);
  }

  void addPrunedInput(String input) {
    prunedInputs.add(input);
  }

  void addOtherNaming(String naming) {
    otherNaming = first(otherNaming, naming);
  }

  private static String first(String one, String other) {
    return one.isEmpty() || (!other.isEmpty() && other.compareTo(one) < 0) ? other : one;
  }

  /** Uses this census up. */
  Census merge(Census other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
    firstDue.addAll(other.firstDue);
    prunedInputs.addAll(other.prunedInputs);
    firstUnknown = first(firstUnknown, other.firstUnknown);
    addOtherNaming(other.otherNaming);
    return this;
  }

  /** Returns one of the counts. */
  public long count(Count count) {
    return counts[count.ordinal()];
  }

  /** Returns the work that is due, up to a limit. */
  public List<Work> firstDue() {
    return Collections.unmodifiableList(firstDue);
  }

  /** Returns the inputs that are to lose pictures by pruning. */
  public Set<String> prunedInputs() {
    return Collections.unmodifiableSet(prunedInputs);
  }

  /** Returns the path of one unknown file, if there are any. */
  public String firstUnknown() {
    return firstUnknown;
  }

  /** Returns other options than this run's that named a source which it would take for gone. */
  public Optional<String> otherNaming() {
    return Optional.of(otherNaming).filter(naming -> !naming.isEmpty());
  }

  boolean holdsAllDue() {
    return firstDue.size() == count(Count.DUE);
  }
}
