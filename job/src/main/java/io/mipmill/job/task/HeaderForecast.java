package io.mipmill.job.task;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.PlannedRendition;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Resamplers;
import io.mipmill.job.manifest.ManifestRow;
import io.mipmill.job.plan.Work;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.SourceFault;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.task.Tally.Count;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * For a dry run: reads the headers of sources that are due, to tell which would be left out, and
 * which of their present pictures would lose their use to another format or fewer MIP levels.
 */
record HeaderForecast(Resamplers resamplers, Source.Reader reader) {
  private static final int HEAD_BYTES = 256 << 10;

  /** Enters a source that would be resized in the tally. */
  void enter(Work work, Tally tally) throws IOException {
    Resampler resampler = resamplers.of(work.item().path());
    Optional<List<PlannedRendition>> planned =
        work.outgoing().isEmpty() && resampler.selection().isEmpty()
            ? Optional.empty()
            : resampler.foresee(headOf(work.item()), work.item().length());
    boolean leftOut = !resampler.selection().isEmpty() && planned.filter(List::isEmpty).isPresent();
    tally.add(leftOut ? Count.IGNORED : Count.PROCESSED, 1);
    tally.add(Count.LEFT_OUT, leftOut ? 1 : 0);
    if (planned.isPresent()) {
      for (ManifestRow row : work.outgoing()) {
        ManifestRow.Output old = Objects.requireNonNull(row.output());
        boolean stays =
            planned.get().stream()
                .anyMatch(next -> next.name().equals(old.name()) && next.format() == old.format());
        tally.add(Count.SUPERSEDED, stays ? 0 : 1);
      }
    }
  }

  private byte[] headOf(Item item) throws IOException {
    try {
      return reader.head(item, HEAD_BYTES);
    } catch (FileFault | SourceFault unreadable) {
      return new byte[0];
    }
  }
}
