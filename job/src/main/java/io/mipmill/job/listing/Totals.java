package io.mipmill.job.listing;

import io.mipmill.core.Resampler;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.util.AccumulatorV2;

/** What a listing found, in sum. As an accumulator, it costs no pass of its own. */
final class Totals extends AccumulatorV2<Item, Totals> {
  private static final long serialVersionUID = 1L;

  private final Listing.Selection selection;
  final Set<String> inputs = new HashSet<>();
  final Set<String> inputsWithImages = new HashSet<>();
  LeftOutFolders leftOut = new LeftOutFolders();
  final Map<String, String> notices = new TreeMap<>();
  long count;
  boolean hasGap;

  Totals(Listing.Selection selection) {
    this.selection = selection;
  }

  /** Counts an item, and returns whether it takes part. */
  boolean admit(Item item) {
    inputs.add(item.input());
    if (item.body() instanceof Body.Notice notice) {
      notices.putIfAbsent(notice.text(), item.path());
      return false;
    }
    if (item.body() instanceof Body.LeftOut folder) {
      leftOut.add(item, folder.cause());
      return false;
    }
    if (!inputsWithImages.contains(item.input())
        && item.isReadable()
        && item.length() > 0
        && (item.isPacked() || Resampler.isImageName(item.name()))) {
      inputsWithImages.add(item.input());
    }
    if (!selection.test(item)) {
      return false;
    }
    count++;
    hasGap |= item.body() instanceof Body.Gap;
    return true;
  }

  @Override
  public void add(Item item) {
    admit(item);
  }

  @Override
  public void merge(AccumulatorV2<Item, Totals> part) {
    Totals other = part.value();
    inputs.addAll(other.inputs);
    inputsWithImages.addAll(other.inputsWithImages);
    leftOut.addAll(other.leftOut);
    other.notices.forEach(notices::putIfAbsent);
    count += other.count;
    hasGap |= other.hasGap;
  }

  @Override
  public boolean isZero() {
    return inputs.isEmpty();
  }

  @Override
  public Totals copy() {
    var copy = new Totals(selection);
    copy.merge(this);
    return copy;
  }

  @Override
  public void reset() {
    inputs.clear();
    inputsWithImages.clear();
    leftOut = new LeftOutFolders();
    notices.clear();
    count = 0;
    hasGap = false;
  }

  @Override
  public Totals value() {
    return this;
  }
}
